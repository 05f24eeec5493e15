import { useEffect, useRef } from "preact/hooks";
import { GALLERY } from "../gallery/entries";
import { writeLink } from "../state/link";
import { page } from "../state/store";

export function Gallery() {
  const strip = useRef<HTMLElement>(null);
  const current = page.value.isShared ? undefined : page.value.entry;
  useEffect(() => {
    const link = strip.current?.querySelector<HTMLElement>("[aria-current]");
    if (link) strip.current?.scrollTo({ left: link.offsetLeft + (link.offsetWidth - innerWidth) / 2 });
  }, [current]);
  return (
    <nav ref={strip} aria-label="Gallery">
      {GALLERY.map((entry) => (
        <a
          key={entry.id}
          href={writeLink({ example: entry.id })}
          aria-current={entry === current ? "page" : undefined}
        >
          <svg viewBox="0 0 48 32" aria-hidden="true">
            <path d={entry.icon[0]} />
            <path d={entry.icon[1]} class="given" />
          </svg>
          {entry.label}
        </a>
      ))}
    </nav>
  );
}
