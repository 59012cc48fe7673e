export { firFilter } from './fir-filter.ts';
export type { FirFilter, FirFilterOptions } from './fir-filter.ts';
