# The hooks run the installed tools. See docs/cargo-modelica.md.
- id: cargo-modelica
  name: cargo modelica check
  description: Check the units of all Modelica source, FMUs and systems.
  entry: cargo-modelica check
  language: system
  files: (?i)(\.(mo|fmu|ssp|ssd|ssv|ssm|ssb)|(modelDescription|OspSystemStructure)\.xml|(Cargo|unitcheck)\.toml)$
  pass_filenames: false
- id: fmu-check
  name: fmu-check
  description: Check the units of the FMUs that changed.
  entry: fmu-check
  language: system
  files: (?i)(\.fmu|(^|/)modelDescription\.xml)$
  require_serial: true
- id: ssp-check
  name: ssp-check
  description: Check the units of the systems that changed.
  entry: ssp-check
  language: system
  files: (?i)(\.(ssp|ssd|ssv)|(^|/)OspSystemStructure\.xml)$
  require_serial: true
