site_name: towerwatch
site_description: Earthquake damage monitoring for instrumented towers
use_directory_urls: false  # so that the pages also open from a folder
extra_css: [site.css]
hooks: [manual/tables.py]

theme:
  name: material
  font: false  # nothing loads from other hosts
  features: [content.code.copy, navigation.footer, search.highlight]
  palette:
    - { media: "(prefers-color-scheme: light)", scheme: default }
    - { media: "(prefers-color-scheme: dark)", scheme: slate }

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc:
      permalink: true
      # The same anchors as in a repository's own view of the pages.
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } }

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Home: index.md
  - duty.md
  - The engineer's path:
      - start/1-how-it-works.md
      - start/2-install.md
      - start/3-sensors.md
      - start/4-tower-file.md
      - start/5-first-verdict.md
      - start/6-service.md
      - start/7-go-live.md
      - start/8-real-earthquake.md
  - Topics:
      - topics/verdicts.md
      - topics/baselines.md
      - topics/stages.md
      - topics/sway.md
      - topics/status.md
      - topics/trend.md
      - topics/faults.md
      - topics/rocking.md
      - topics/strength.md
      - topics/model.md
      - topics/records.md
      - topics/python.md
  - Operation:
      - operation/dashboard.md
      - operation/messages.md
      - operation/plan.md
      - operation/languages.md
      - operation/ni.md
      - operation/seedlink.md
      - operation/stations.md
      - operation/deployment.md
      - operation/failures.md
      - operation/database.md
      - operation/api.md
  - Methods:
      - methods/waves.md
      - methods/stiffness.md
      - methods/modes.md
      - methods/collapse.md
      - measurements.md
      - methods/bibliography.md
  - Reference:
      - Commands: reference/commands.md
      - Keys of the tower file: reference/tower-file.md
      - Settings: reference/settings.md
      - HTTP routes: reference/http-api.md
      - Python API: reference/python.md
  - glossary.md
  - architecture.md
