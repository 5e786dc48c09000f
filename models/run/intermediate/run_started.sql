-- Records a fingerprint of the settings, inputs and code that the last whole build began with.
-- One row, which `run_consistency` compares with that of a later partial build.
{{ fitting_fingerprint() }}
