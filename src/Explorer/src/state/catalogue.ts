import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { VertexSource } from "../api/tables";
import type { AttributeInfo } from "../api/types";

/** What any view may ask about the graph that it shows. */
export interface Catalogue {
  vertices: VertexSource;
  attributes: AttributeInfo[];
  /** Whether vertices have the weight of their edges. */
  weighted: boolean;
  /** A plot holds only the vertices that it can draw. */
  isPlot: boolean;
}

export const CatalogueContext = createContext<Catalogue>({
  vertices: () => Promise.resolve({ total: 0, rows: [] }),
  attributes: [],
  weighted: false,
  isPlot: true,
});

export const useCatalogue = () => useContext(CatalogueContext);
