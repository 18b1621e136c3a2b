// The page that `aurorapy step` writes. An address that ends in `#12` opens it at that step.

import { mountStepper } from "./stepper.js";

const stepper = mountStepper(
  document.getElementById("stepper"),
  JSON.parse(document.getElementById("data").textContent),
  {
    start: Number(location.hash.slice(1)),
    keys: document,
  },
);
addEventListener("hashchange", () => stepper.go(Number(location.hash.slice(1))));
