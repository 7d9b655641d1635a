"""pytest collects the selected scenarios under this file's name. `steps.ScenarioModule` binds them for each run."""
