/** The linear half of the solver: calculus and the implicit step for one mode exp(imθ + ikz). */
import { Matrix, solve } from 'ml-matrix';
import { Band, type BandSolver } from '../shared/band.ts';
import { addScaled, sample } from '../shared/complex.ts';
import type { RadialGrid } from './radial.ts';

/** The weight of the new time level. A little over ½ damps the stiffest modes. */
export const implicitness = 0.51;

/** The components +, − and z along the radius, in which the Laplacian is diagonal. */
export class Vector {
  readonly all: Float64Array;
  readonly parts: readonly Float64Array[];

  constructor({ r }: RadialGrid) {
    const length = 2 * r.length;
    this.all = new Float64Array(3 * length);
    this.parts = [0, 1, 2].map((i) => this.all.subarray(i * length, (i + 1) * length));
  }
}

export class Mode {
  readonly m: number;
  readonly k: number;
  readonly isMean: boolean;
  private readonly grid: RadialGrid;
  private readonly ladder: Record<'up' | 'down' | 'fromPlus' | 'fromMinus', Band>;
  private readonly explicit: readonly Band[];
  /** X = 1/Δt − c∇²/Re, for each component. */
  private readonly helmholtz: readonly BandSolver[];
  private readonly pressure: BandSolver;
  private readonly scalar: Float64Array;
  /** What is added to mend the wall's divergence, or for the mean, the flow rate. */
  private readonly response: Vector;

  constructor(grid: RadialGrid, m: number, k: number, reynolds: number, dt: number) {
    [this.grid, this.m, this.k, this.isMean] = [grid, m, k, m === 0 && k === 0];
    this.ladder = {
      up: grid.raise(m),
      down: grid.lower(m),
      fromPlus: grid.lower(m + 1),
      fromMinus: grid.raise(m - 1),
    };
    const sides = (weight: number): Band[] =>
      [m + 1, m - 1, m].map((n) =>
        Band.sum([1 / dt, grid.identity], [weight / reynolds, grid.laplacian(n, k)]),
      );
    this.explicit = sides(1 - implicitness);
    this.helmholtz = sides(-implicitness).map((side) => grid.solver(side, grid.identity));
    this.pressure = grid.solver(grid.laplacian(m, k), this.isMean ? grid.identity : grid.slope(m));
    this.scalar = new Float64Array(2 * grid.r.length);
    this.response = this.isMean ? this.responseToForce() : this.responseAtWall();
  }

  /** The result lasts until the next call of any method. */
  divergence({ parts: [plus, minus, z] }: Vector): Float64Array {
    this.ladder.fromPlus.addProduct(this.scalar.fill(0), plus, 0.5);
    this.ladder.fromMinus.addProduct(this.scalar, minus, 0.5);
    return addScaled(this.scalar, z, 0, this.k);
  }

  curl({ parts: [plus, minus, z] }: Vector, into: Vector): Vector {
    const { up, down, fromPlus, fromMinus } = this.ladder;
    into.all.fill(0);
    addScaled(up.addProduct(into.parts[0], z, 0, -1), plus, -this.k);
    addScaled(down.addProduct(into.parts[1], z, 0, 1), minus, this.k);
    fromMinus.addProduct(fromPlus.addProduct(into.parts[2], plus, 0, -0.5), minus, 0, 0.5);
    return into;
  }

  /** into += (1/Δt + (1 − c)∇²/Re) u */
  addExplicit(into: Vector, u: Vector): void {
    this.explicit.forEach((band, i) => band.addProduct(into.parts[i], u.parts[i]));
  }

  /** Turns a right-hand side into the u for which Xu = rhs − ∇p, at rest and solenoidal at the wall. */
  solve(u: Vector): void {
    const { wall } = this.grid;
    // The true condition on p is unknown, so take ∂p/∂r = 0, and mend the outcome afterwards.
    this.subtractGradient(u, this.pressure.solve(this.divergence(u).fill(0, wall)));
    this.diffuse(u);
    const divergence = this.divergence(u);
    addScaled(u.all, this.response.all, -divergence[wall], -divergence[wall + 1]);
  }

  /** The same for the mean. Returns the axial force that gives it this bulk velocity. */
  solveMean(u: Vector, bulk: number): number {
    // Its pressure just cancels the radial force, which is the real part of u±.
    for (let i = 0; i < u.parts[0].length; i += 2) u.parts[0][i] = u.parts[1][i] = 0;
    this.diffuse(u);
    const force = (bulk - this.grid.mean(u.parts[2])) / this.grid.mean(this.response.parts[2]);
    addScaled(u.all, this.response.all, force);
    return force;
  }

  private diffuse(u: Vector): void {
    this.helmholtz.forEach((solver, i) => solver.solve(u.parts[i].fill(0, this.grid.wall)));
  }

  private subtractGradient({ parts: [plus, minus, z] }: Vector, p: Float64Array): void {
    this.ladder.up.addProduct(plus, p, -1);
    this.ladder.down.addProduct(minus, p, -1);
    addScaled(z, p, 0, -this.k);
  }

  private responseToForce(): Vector {
    const response = new Vector(this.grid);
    response.parts[2].set(sample(this.grid.r, () => 1));
    this.diffuse(response);
    return response;
  }

  /**
   * The influence matrix. Four fields can be added to u without disturbing its equation: a solution
   * of Xu = 0 for each component at the wall, and the gradient of a harmonic pressure. We want the
   * mixture that is zero at the wall and has unit divergence there.
   */
  private responseAtWall(): Vector {
    const { grid } = this;
    const basis = [0, 1, 2, 3].map(() => new Vector(grid));
    // With u± real and u_z imaginary, the divergence is real, and so is the matrix.
    const places = [grid.wall, grid.wall, grid.wall + 1];
    places.forEach((place, i) =>
      this.helmholtz[i].solve(basis[i].parts[i].fill(1, place, place + 1)),
    );
    const harmonic = this.pressure.solve(new Float64Array(this.scalar.length).with(grid.wall, 1));
    this.subtractGradient(basis[3], harmonic);

    const atWall = basis.map((u) => [
      ...places.map((place, i) => u.parts[i][place]),
      this.divergence(u)[grid.wall],
    ]);
    const mixture = solve(new Matrix(atWall).transpose(), Matrix.columnVector([0, 0, 0, 1]));
    const response = new Vector(grid);
    basis.forEach((u, i) => addScaled(response.all, u.all, mixture.get(i, 0)));
    return response;
  }
}
