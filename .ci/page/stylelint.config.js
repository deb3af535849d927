export default {
  extends: "stylelint-config-standard",
  // Rules are grouped by pane, and those of different panes never meet.
  rules: { "no-descending-specificity": null },
};
