import { parseHeight, parseScale } from "@rescale/analysis/text";
import type { ModelInfo } from "@rescale/core/model";
import { smallSize } from "@rescale/core/pipeline";
import type { Size } from "@rescale/core/video";
import type { ReactNode } from "react";
import { nameOfModels } from "../../stores/model-names.ts";
import { choose } from "../../stores/session.ts";
import { NumberField } from "./fields.tsx";

/** A fit takes 2.999 for 3 where that makes both sides even. */
const shownScale = (scale: number): number => (Math.ceil(scale) - scale < 0.0015 ? Math.ceil(scale) : scale);

/** For a model whose scale is free. The height is another way to give it. */
export function ScaleFields({ model, source }: { model: ModelInfo; source?: Size }): ReactNode {
  const { maxScale = 1 } = model;
  const change = (scale = 1): void =>
    choose({ model: nameOfModels([{ ...model, scale: Number(Math.min(Math.max(scale, 1), maxScale).toFixed(4)) }]) });
  return (
    <div className="pair">
      <NumberField
        label="Scale"
        parse={parseScale}
        value={shownScale(model.scale)}
        range={[1, maxScale]}
        onChange={change}
      />
      {source && (
        <NumberField
          label="Height"
          parse={parseHeight}
          value={smallSize(source, model).height}
          range={[Math.ceil(source.height / maxScale), source.height]}
          onChange={(height = source.height) => change(source.height / height)}
        />
      )}
    </div>
  );
}
