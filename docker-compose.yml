# Put POSTGRES_PASSWORD in a file named .env beside this one. docs/operation/deployment.md has the rest.
name: towerwatch

x-environment: &environment
  TOWERWATCH_DATABASE_URL: postgresql://towerwatch@postgres:5432/towerwatch
  PGPASSWORD: &password ${POSTGRES_PASSWORD:?choose one and put it in .env}
  TOWERWATCH_PUBLIC_URL: ${TOWERWATCH_PUBLIC_URL:-}
  TOWERWATCH_CORS_ORIGINS: ${TOWERWATCH_CORS_ORIGINS:-}
  TOWERWATCH_REMIND_MINUTES: ${TOWERWATCH_REMIND_MINUTES:-}

x-part: &part
  build: .
  environment: *environment
  init: true
  restart: unless-stopped
  stop_grace_period: 40s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging: &logging
    driver: local # which rotates, as the default does not

x-probe: &probe
  interval: 15s
  timeout: 10s
  start_period: 60s

x-migrated: &migrated
  migration:
    condition: service_completed_successfully

services:
  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: towerwatch
      POSTGRES_DB: towerwatch
      POSTGRES_PASSWORD: *password
    ports: ["127.0.0.1:${POSTGRES_PORT:-5432}:5432"]
    volumes: ["database:/var/lib/postgresql"]
    logging: *logging
    healthcheck:
      <<: *probe
      interval: 5s
      test: [CMD, pg_isready, --host=127.0.0.1, --username=towerwatch]

  migration:
    <<: *part
    command: [db, migrate]
    restart: "no"
    healthcheck:
      disable: true
    depends_on:
      postgres:
        condition: service_healthy

  api:
    <<: *part
    command: [serve]
    ports: ["127.0.0.1:${TOWERWATCH_PORT:-8000}:8000"]
    depends_on: *migrated
    healthcheck:
      <<: *probe
      test: [CMD, towerwatch, probe, api]

  worker:
    <<: *part
    command: [worker]
    depends_on: *migrated
    healthcheck:
      <<: *probe
      test: [CMD, towerwatch, probe, worker]

  # It depends on nothing, for it must record while the database is down. It shares the host's
  # network, where NI's gRPC Device Server listens on loopback.
  daemon:
    <<: *part
    command: [acquire, /etc/towerwatch/tower.toml]
    network_mode: host
    environment:
      <<: *environment
      TOWERWATCH_DATABASE_URL: postgresql://towerwatch@127.0.0.1:${POSTGRES_PORT:-5432}/towerwatch
    volumes:
      - spool:/var/lib/towerwatch
      - type: bind
        source: ${TOWER_FILE:-./tower.toml}
        target: /etc/towerwatch/tower.toml
        read_only: true
    healthcheck:
      <<: *probe
      test: [CMD, towerwatch, probe, daemon]

volumes:
  database:
  spool:
