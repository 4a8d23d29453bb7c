# Copy .env.example to .env, fill it in, and run: docker compose up --build --detach --wait
name: termplan

x-service: &service
  restart: unless-stopped
  logging:
    driver: local # which rotates its files

x-termplan: &termplan
  <<: *service
  build: .
  env_file: .env
  environment:
    TERMPLAN_SECRET_KEY: ${TERMPLAN_SECRET_KEY:?set it in .env}
    TERMPLAN_HOSTS: ${TERMPLAN_HOSTS:?set it in .env}
    DATABASE_URL: postgres://termplan@postgres:5432/termplan
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
  # Whichever starts first migrates the database, and the others wait for it.
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_healthy
  # Uploads and progress pass through PostgreSQL. /data is shared for the compiled solver.
  volumes:
    - data:/data
  read_only: true
  tmpfs:
    - /tmp
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  init: true
  stop_grace_period: 40s # for a running job to save what it has

x-check: &check
  interval: 30s
  timeout: 20s
  retries: 3
  start_period: 10m # a migration may take a while

services:
  web:
    <<: *termplan
    command: [termplan, serve, --no-worker, --host, 0.0.0.0, --port, "8000"]
    ports:
      - 127.0.0.1:${WEB_PORT:-8000}:8000 # for the HTTPS proxy on this machine
    volumes:
      - data:/data
      - backups:/backups
    healthcheck:
      <<: *check
      test:
        - CMD
        - python
        - -c
        - >-
          import http.client, sys;
          web = http.client.HTTPConnection("127.0.0.1", 8000);
          web.request("GET", "/healthz");
          sys.exit(web.getresponse().status != 200)

  worker-long:
    <<: *termplan
    command: [termplan, worker, --queue, long]
    healthcheck:
      <<: *check
      test: [CMD, termplan, worker, --queue, long, --check]

  worker-short:
    <<: *termplan
    command: [termplan, worker, --queue, short]
    healthcheck:
      <<: *check
      test: [CMD, termplan, worker, --queue, short, --check]

  postgres:
    <<: *service
    image: postgres:17
    # Or the locks of a worker that has vanished would last for two hours.
    command: [postgres, -c, tcp_keepalives_idle=30, -c, tcp_keepalives_interval=5]
    environment:
      POSTGRES_USER: termplan
      POSTGRES_DB: termplan
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    shm_size: 256mb
    healthcheck:
      # Over TCP: while the image sets a new database up, only its socket answers.
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, termplan]
      interval: 5s
      retries: 24

  redis:
    <<: *service
    image: redis:7
    # It keeps nothing: workers send queued jobs again from the database.
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    tmpfs:
      - /data
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      test: [CMD-SHELL, redis-cli -p 6379 ping | grep -q PONG]
      interval: 5s
      retries: 24

volumes:
  backups:
  data:
  postgres:
