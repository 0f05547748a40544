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

interface Props {
  model: ModelInfo;
  /** The model that drops frames before it, in a chain. */
  after?: ModelInfo;
  source?: Size;
}

/** For a model whose scale is free. The height is another way to give it. */
export function ScaleFields({ model, after, source }: Props): ReactNode {
  const { maxScale = 1 } = model;
  function change(scale = 1): void {
    const scaled = { ...model, scale: Number(Math.min(Math.max(scale, 1), maxScale).toFixed(4)) };
    choose({ model: nameOfModels(after ? [after, scaled] : [scaled]) });
  }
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
