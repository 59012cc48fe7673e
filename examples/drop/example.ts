/**
 * A drop in a channel, after Schenk, Giamagas, Roccon, Soldati and Zonta, "Computationally efficient
 * and interface accurate dual-grid phase-field simulation of turbulent drop-laden flows" (2024):
 *
 *     ∂φ/∂t + u·∇φ = ∇²(φ³ − φ − Ch²∇²φ)/Pe,    Pe = 1/Ch,
 *     Du/Dt = −∇p + ∇·[η(φ)(∇u + ∇uᵀ)]/Re + (3/√8)(Ch/We) ∇·(|∇φ|²I − ∇φ⊗∇φ).
 *
 * The interface is far thinner than anything in the flow, so only φ gets a fine grid. two-grids.ts
 * has the step that joins the two.
 *
 * Left out: the third dimension, MPI, unequal densities, and the penalty flux, whose strength the
 * paper does not give. The channel is half as long as the paper's, which changes D by 0.6%.
 */
import { combine, type Example } from '../shared/frame.ts';
import { shearedDrop } from './deformation.ts';
import { flatSheet, spinodalGrowth, transfers } from './known-answers.ts';

const parts = [transfers, flatSheet, shearedDrop, spinodalGrowth];

export const example: Example = {
  summary: 'A sheared drop, with the flow on a coarse grid and the phase field on a fine one',
  run: (context) => combine(parts.map((part) => part(context))),
};
