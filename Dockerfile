FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY . .
# hadolint ignore=DL3013
RUN python -m venv /opt/towerwatch \
    && /opt/towerwatch/bin/pip install --no-cache-dir --constraint constraints.txt '.[all]'

FROM python:3.11-slim-bookworm
RUN useradd --uid 10001 --user-group --create-home --home-dir /var/lib/towerwatch towerwatch
COPY --from=build /opt/towerwatch /opt/towerwatch
ENV PATH="/opt/towerwatch/bin:$PATH" \
    TOWERWATCH_DATA_DIR=/var/lib/towerwatch \
    TOWERWATCH_HOST=0.0.0.0
USER 10001:10001
WORKDIR /var/lib/towerwatch
VOLUME /var/lib/towerwatch
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=10s --start-period=60s CMD ["towerwatch", "probe", "api"]
ENTRYPOINT ["towerwatch"]
CMD ["serve"]
