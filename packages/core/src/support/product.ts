export const product = (values: number[]): number => values.reduce((all, value) => all * value, 1);
