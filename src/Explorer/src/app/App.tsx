import { useEffect, useState } from "preact/hooks";
import { get, key, keyRefused } from "../api/client";
import type { GraphInfo, KeyInfo } from "../api/types";
import { useDrop } from "../importing/drop";
import { ImportPage } from "../importing/ImportPage";
import type { Offer, Purpose } from "../importing/purposes";
import { useAddress } from "../state/address";
import { useLoad } from "../state/hooks";
import { anyone, KeyContext } from "../state/key";
import { Logo } from "../widgets/Logo";
import { Problem } from "../widgets/Notice";
import { shorten } from "../words";
import { GraphPage } from "./GraphPage";
import { Home, linkTo } from "./Home";
import { KeyForm } from "./KeyForm";

/** The file that is being imported, and the last that was, which the user may want to read differently. */
function useOffers(graph?: string) {
  const [offer, setOffer] = useState<Offer>();
  const [last, setLast] = useState<Offer>();
  const isOver = useDrop((file) => setOffer({ file, graph }));
  const cancel = () => setOffer(undefined);
  useEffect(() => {
    addEventListener("popstate", cancel);
    return () => removeEventListener("popstate", cancel);
  }, []);
  const finish = (stored: GraphInfo, purpose: Purpose) => {
    if (offer && (purpose === "graph" || purpose === "version")) setLast({ file: offer.file, graph: stored.name, purpose: "version" });
    location.assign(linkTo(stored));
    cancel();
  };
  return { offer, setOffer, last, isOver, cancel, finish };
}

export function App({ hasKeys }: { hasKeys: boolean }) {
  const name = useAddress().get("graph") ?? undefined;
  const [access, setAccess] = useState<"open" | "locked" | "refused">(hasKeys && key.read() === null ? "locked" : "open");
  const own = useLoad((signal) => (hasKeys && access === "open" ? get<KeyInfo>("key", {}, signal) : undefined), [access]);
  const keyInfo = hasKeys ? own.fresh : anyone;
  const { offer, setOffer, last, isOver, cancel, finish } = useOffers(name);
  const changeKey = (text: string | null, next: typeof access) => {
    key.write(text);
    setAccess(next);
  };
  useEffect(() => {
    const refuse = () => changeKey(null, "refused");
    addEventListener(keyRefused, refuse);
    return () => removeEventListener(keyRefused, refuse);
  }, []);
  useEffect(() => {
    document.title = name === undefined ? "Coterie" : `${name} · Coterie`;
  }, [name]);
  const brand = (
    <a class="brand" href="#/" title="All graphs">
      <Logo />
    </a>
  );
  const keyButton = access === "open" && key.read() !== null && (
    <button type="button" class="last" onClick={() => changeKey(null, "locked")}>
      Change key {keyInfo?.name && <span class="muted">({`${shorten(keyInfo.name, 24)}: ${keyInfo.role}`})</span>}
    </button>
  );
  const page = () => {
    if (access !== "open") return <KeyForm wasRefused={access === "refused"} onKey={(text) => changeKey(text, "open")} />;
    if (keyInfo)
      return offer ? <ImportPage offer={offer} onStored={finish} onCancel={cancel} /> : <Home onFile={(file) => setOffer({ file })} />;
    return (
      <main class="sheet narrow">
        <Problem text={own.error} />
      </main>
    );
  };
  return (
    <KeyContext value={keyInfo ?? anyone}>
      {access === "open" && keyInfo && name !== undefined && !offer ? (
        <GraphPage
          key={name}
          name={name}
          before={brand}
          after={keyButton}
          files={{ onOffer: setOffer, last: last?.graph === name ? last : undefined }}
        />
      ) : (
        <>
          <header class="bar">
            {brand}
            {keyButton}
          </header>
          {page()}
        </>
      )}
      {isOver && <p class="dropping">Drop the file to see how it would be read</p>}
    </KeyContext>
  );
}
