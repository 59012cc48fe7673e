export * from '../../generator/tune/race.ts';
