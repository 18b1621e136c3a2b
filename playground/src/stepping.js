// The stepper, in a dialog. It is the view that `aurorapy step` writes.

import { mountStepper } from "../../aurorapy/teach/web/stepper.js";
import { byId } from "./dom.js";

export function showSteps(record) {
  const dialog = byId("step-dialog");
  dialog.showModal();
  const stepper = mountStepper(byId("stepper"), record, { keys: dialog });
  stepper.focus();
  byId("step-close").onclick = () => dialog.close();
  dialog.onclose = stepper.destroy;
}
