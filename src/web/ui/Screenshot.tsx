import { type ReactNode, useEffect, useState } from "react";
import { urlFor } from "./files.ts";

/** A PNG of both screens. */
export function Screenshot({ png, alt, width }: { png: Uint8Array; alt: string; width: number }): ReactNode {
  const [url, setUrl] = useState<string>();
  useEffect(() => {
    const made = urlFor(png, "image/png");
    setUrl(made);
    return () => URL.revokeObjectURL(made);
  }, [png]);
  return <img src={url} alt={alt} width={width} height={width * 1.5} style={{ flex: "none", borderRadius: 3 }} />;
}
