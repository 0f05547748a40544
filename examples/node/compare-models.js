// node compare-models.js CLIP: which of the models for lossy codecs suits this clip?

import { evaluate, listModels } from "rescale-studio";

const models = (await listModels()).filter(({ trainedFor }) => trainedFor === "lossy");
const report = await evaluate(process.argv[2], { model: models.map(({ name }) => name), qp: [27, 37] });

for (const { name, baselineName, bdPsnr, note } of report.comparisons)
  console.log(`${name} against ${baselineName}: ${bdPsnr === null ? note : `${bdPsnr.toFixed(2)} dB at equal bytes`}`);
console.log(report.summary);
