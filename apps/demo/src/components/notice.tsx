import { notice } from "../state/store";
import { Icon } from "./controls";

export function Notice() {
  const shown = notice.value;
  const dismiss = () => {
    notice.value = undefined;
  };
  return (
    <div role="status">
      {shown && (
        <div class="notice">
          <p>{shown.text}</p>
          <button type="button" class="plain" aria-label="Dismiss" onClick={dismiss}>
            <Icon name="close" />
          </button>
          {shown.link && (
            <input
              readOnly
              aria-label="Link"
              value={shown.link}
              onFocus={({ currentTarget }) => currentTarget.select()}
            />
          )}
        </div>
      )}
    </div>
  );
}
