import { useLayoutEffect, useRef } from "preact/hooks";
import type { TableOptions } from "weylgp";
import type { DataFile } from "../engine/protocol";
import { save } from "../state/files";
import { failure, isSettled, isStale, summary } from "../state/results";
import { data, page, reset, text } from "../state/store";
import { Card, FileButton, Icon, Select, Warnings } from "./controls";
import { createEditor } from "./editor";
import { counted } from "./numbers";

/** Settles what an ambiguous table leaves open. */
function TableSettings({ file }: { file: DataFile }) {
  const change = (options: TableOptions) => {
    data.value = { ...file, options: { ...file.options, ...options } };
  };
  return (
    <div class="table-settings">
      <Select
        label="Delimiter"
        value={file.options.delimiter ?? ""}
        choices={[
          ["", "Detect the delimiter"],
          [",", "Commas"],
          [";", "Semicolons"],
          ["\t", "Tabs"],
          [" ", "Spaces"],
          ["|", "Bars"],
        ]}
        onChange={(delimiter) => change({ delimiter: delimiter || undefined })}
      />
      <Select
        label="Decimal mark"
        value={file.options.decimal ?? ""}
        choices={[
          ["", "Detect the decimal mark"],
          [".", "Decimal point"],
          [",", "Decimal comma"],
        ]}
        onChange={(decimal) => change({ decimal: decimal || undefined })}
      />
    </div>
  );
}

function Data() {
  const file = data.value;
  if (!file) {
    return (
      <div class="data">
        <Icon name="table" />
        <p>
          To fit measurements, drop a table on this page or <FileButton style="link">choose one</FileButton>.
        </p>
      </div>
    );
  }
  const fault = failure.value?.source === "data" ? failure.value : undefined;
  const table = isSettled.value && !isStale.value ? summary.value?.table : undefined;
  const detach = () => {
    data.value = undefined;
  };
  return (
    <>
      <div class="data">
        <Icon name="table" />
        <p>
          <button
            type="button"
            class="link"
            title="Download this file"
            onClick={() => save(file.content, file.name)}
          >
            {file.name}
          </button>
          {table &&
            ` · ${counted(table.rows, "row")} read${table.skipped > 0 ? `, ${table.skipped} skipped` : ""}`}
        </p>
        <button type="button" class="plain" aria-label="Remove the data file" onClick={detach}>
          <Icon name="close" />
        </button>
      </div>
      {fault && (
        <div class="mistake" role="alert">
          <p>
            {fault.place && (
              <b>
                Line {fault.place.line}, column {fault.place.column}.{" "}
              </b>
            )}
            {fault.message}
          </p>
          {fault.place && <pre>{fault.place.excerpt}</pre>}
        </div>
      )}
      {(fault || Object.keys(file.options).length > 0) && <TableSettings file={file} />}
      <Warnings messages={table?.warnings ?? []} />
    </>
  );
}

export function ProblemCard() {
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<ReturnType<typeof createEditor>>();
  // Each page has its own editor, so that undoing never brings in another's text.
  useLayoutEffect(() => {
    editor.current = host.current ? createEditor(host.current) : undefined;
    return editor.current?.destroy;
  }, [page.value]);

  const fault = failure.value?.source === "data" ? undefined : failure.value;
  const place = fault?.place;
  const restore = text.value !== page.value.original && (
    <button type="button" class="plain" onClick={() => reset()}>
      <Icon name="again" />
      Reset
    </button>
  );
  return (
    <Card title="Problem" name="problem" aside={restore}>
      <div ref={host} class="editor" />
      {fault && (
        <div class="mistake" role="alert">
          <p>
            {place && (
              <button type="button" class="link" onClick={() => editor.current?.goTo(place.start)}>
                Line {place.line}
              </button>
            )}
            {fault.message}
          </p>
        </div>
      )}
      <Data />
    </Card>
  );
}
