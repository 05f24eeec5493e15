import { useRef } from "preact/hooks";
import { type Download, download } from "../state/files";
import { isSettled, isStale, picture } from "../state/results";
import { notice, ownData, sharedFragment } from "../state/store";
import { FileButton, Icon } from "./controls";

const DOWNLOADS: readonly (readonly [Download, string, string])[] = [
  ["svg", "Picture", "SVG"],
  ["png", "Picture", "PNG"],
  ["predictions", "Predictions on a grid", "CSV"],
  ["model", "Model", "JSON"],
  ["python", "Mean and kernel", "Python"],
  ["latex", "Closed forms", "LaTeX"],
  ["problem", "Problem", "YAML"],
];

async function share(): Promise<void> {
  const link = new URL(sharedFragment(), location.href).href;
  const file = ownData.value;
  const caveat = file ? ` It carries the problem, but not ${file.name}.` : "";
  try {
    await navigator.clipboard.writeText(link);
    notice.value = { text: `The link is copied.${caveat}`, link };
  } catch {
    notice.value = { text: `Copy this link.${caveat}`, link };
  }
}

function Downloads() {
  const menu = useRef<HTMLDivElement>(null);
  const isReady = picture.value && isSettled.value && !isStale.value;
  return (
    <>
      <button type="button" class="button" popovertarget="downloads">
        <Icon name="download" />
        <span>Download</span>
      </button>
      <div ref={menu} id="downloads" class="menu" popover="auto">
        {DOWNLOADS.map(([what, text, format]) => (
          <button
            key={what}
            type="button"
            disabled={what !== "problem" && !isReady}
            onClick={() => {
              menu.current?.hidePopover();
              void download(what);
            }}
          >
            {text} <small>{format}</small>
          </button>
        ))}
      </div>
    </>
  );
}

export function Header() {
  return (
    <header>
      <h1>
        <img src="./icon.svg" alt="" width="28" height="28" />
        weylgp <span>playground</span>
      </h1>
      <p>Gaussian processes that obey your equations exactly</p>
      <div class="actions">
        <FileButton style="button">
          <Icon name="open" />
          <span>Open</span>
        </FileButton>
        <Downloads />
        <button type="button" class="button primary" onClick={share}>
          <Icon name="link" />
          <span>Share</span>
        </button>
      </div>
    </header>
  );
}
