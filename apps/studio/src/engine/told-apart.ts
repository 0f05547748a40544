// A model is known by its hash. Its id and its title are the user's, and may be another model's too.

import { idWithHash, type Model, type ModelInfo, withInfo } from "@rescale/core/model";

/** A model whose id or title an earlier one has gets the start of its hash behind it. */
export function toldApart(added: Model[], shipped: ModelInfo[]): Model[] {
  const earlier = [...shipped];
  return added.map((model) => {
    const { id, version, hash, title } = model.info;
    const others = earlier.filter((info) => info.version === version && info.hash !== hash);
    const distinct = withInfo(model, {
      id: others.some((info) => info.id === id) ? idWithHash(model.info) : id,
      title: others.some((info) => info.title === title) ? `${title} (${hash?.slice(0, 6)})` : title,
    });
    earlier.push(distinct.info);
    return distinct;
  });
}
