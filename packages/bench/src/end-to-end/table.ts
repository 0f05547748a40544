export const row = (...cells: (string | number)[]): string => `| ${cells.join(" | ")} |`;

export const heading = (...titles: string[]): string => `${row(...titles)}\n${row(...titles.map(() => "---"))}`;

export const bold = (cell: string): string => `**${cell}**`;

export const formatDb = (value: number): string => value.toFixed(2).replace("-", "−");

export const formatSeconds = (value: number): string => `${value.toFixed(1)} s`;

export const formatShare = (value: number): string => `${(100 * value).toFixed(1).replace("-", "−")}%`;

export const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

export const mean = (values: number[]): number => sum(values) / values.length;
