# export CSVMILL_TOKENS=operator:$(openssl rand -hex 24)
# docker compose up --scale worker=3
#
# Or with a bucket in place of the shared folders:
# export BUCKET_SECRET=$(openssl rand -hex 24)
# docker compose --profile bucket up --scale bucket-worker=3
#
# Or with the folders, and a PostgreSQL server that gets a table for each dataset:
# export DATABASE_PASSWORD=$(openssl rand -hex 24)
# docker compose --profile database up --scale database-worker=3

x-role: &role # The file .env makes this profile the default.
  profiles: [folders]
  build: .
  init: true
  restart: unless-stopped
  # Longer than the time that a worker takes to finish or hand back its jobs.
  stop_grace_period: 45s
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  depends_on:
    redis:
      condition: service_healthy
  # Set INBOX and RESULTS to use folders of the host; user 1000 must be able to write to them.
  volumes:
    - ${INBOX:-inbox}:/data/inbox
    - ${RESULTS:-results}:/data/results

x-environment: &environment
  CSVMILL_REDIS: redis://redis:6379

x-bucket-role: &bucket-role
  profiles: [bucket]
  volumes: []
  depends_on:
    redis:
      condition: service_healthy
    create-bucket:
      condition: service_completed_successfully

x-bucket-credentials: &bucket-credentials
  AWS_ACCESS_KEY_ID: csvmill
  AWS_SECRET_ACCESS_KEY: ${BUCKET_SECRET:-}

x-bucket-environment: &bucket-environment
  <<: *bucket-credentials
  AWS_REGION: us-east-1
  AWS_EC2_METADATA_DISABLED: 'true'
  CSVMILL_S3_ENDPOINT: http://bucket:8333
  CSVMILL_INBOX: s3://csvmill/inbox
  CSVMILL_OUT: s3://csvmill/results
  # The profiles share a Redis, and must not share its records.
  CSVMILL_PREFIX: csvmill-bucket

x-seaweedfs: &seaweedfs
  profiles: [bucket]
  image: chrislusf/seaweedfs:4.18
  user: seaweed
  init: true
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  entrypoint: [sh, -c]

x-health: &health
  interval: 20s
  timeout: 10s
  retries: 3
  start_period: 20s

services:
  # No port is published: only the other services reach it.
  redis:
    image: redis:7-alpine
    command: [redis-server, --appendonly, 'yes', --maxmemory-policy, noeviction]
    user: redis
    restart: unless-stopped
    volumes:
      - redis:/data
    healthcheck:
      test: [CMD-SHELL, 'redis-cli ping | grep -q PONG']
      interval: 5s
      timeout: 3s
      retries: 10

  watcher: &watcher
    <<: *role
    profiles: [folders, database]
    command: [watch]
    environment: *environment
    healthcheck:
      <<: *health
      test: [CMD, csvmill, health, watcher]

  worker: &worker
    <<: *role
    command: [work]
    environment: &worker-environment
      <<: *environment
      # Who is told of alerts. Each is passed on if it is set; see docs/guides/notifications.md.
      CSVMILL_ALERT_WEBHOOK: ${CSVMILL_ALERT_WEBHOOK:-}
      CSVMILL_ALERT_SLACK: ${CSVMILL_ALERT_SLACK:-}
      CSVMILL_ALERT_EMAIL: ${CSVMILL_ALERT_EMAIL:-}
      CSVMILL_WEBHOOK_SECRET: ${CSVMILL_WEBHOOK_SECRET:-}
      CSVMILL_SMTP: ${CSVMILL_SMTP:-}
      CSVMILL_EMAIL_FROM: ${CSVMILL_EMAIL_FROM:-}
      CSVMILL_PUBLIC_URL: ${CSVMILL_PUBLIC_URL:-}
      # A PostgreSQL server of your own; see docs/guides/database.md.
      CSVMILL_DATABASE: ${CSVMILL_DATABASE:-}
    healthcheck:
      <<: *health
      test: [CMD, csvmill, health, worker]

  dashboard: &dashboard
    <<: *role
    profiles: [folders, database]
    command: [dashboard]
    environment: &dashboard-environment
      <<: *environment
      CSVMILL_HOST: 0.0.0.0
      CSVMILL_ALLOWED_HOSTS: dashboard
      CSVMILL_TOKENS: '${CSVMILL_TOKENS:?the dashboard needs a token, such as operator:SECRET with 16 or more characters}'
    ports:
      - 127.0.0.1:4180:4180
    healthcheck:
      <<: *health
      test: [CMD, csvmill, health, dashboard]

  # Without a password, the image refuses to make its database.
  database:
    profiles: [database]
    image: postgres:17-alpine
    user: postgres
    cap_drop: [ALL]
    security_opt: ['no-new-privileges:true']
    environment:
      POSTGRES_USER: csvmill
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:-}
    restart: unless-stopped
    stop_grace_period: 45s
    ports:
      - 127.0.0.1:5432:5432
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      <<: *health
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, csvmill]

  # It does not wait for the database: files are analysed meanwhile, and loading catches up.
  database-worker:
    <<: *worker
    profiles: [database]
    environment:
      <<: *worker-environment
      CSVMILL_DATABASE: postgres://csvmill@database/csvmill
      PGPASSWORD: ${DATABASE_PASSWORD:-}

  # Only the S3 port asks for credentials, so the others stay on the container's loopback address.
  bucket:
    <<: *seaweedfs
    command:
      - >-
        : "$${AWS_SECRET_ACCESS_KEY:?set BUCKET_SECRET, or anyone could use the bucket}";
        exec weed server -dir=/data -ip=127.0.0.1 -ip.bind=127.0.0.1
        -master.telemetry=false -master.volumeSizeLimitMB=1024 -volume.max=0
        -s3 -s3.ip.bind=0.0.0.0 -s3.port.iceberg=0 -s3.port=8333
    environment: *bucket-credentials
    restart: unless-stopped
    stop_grace_period: 45s
    ports:
      - 127.0.0.1:8333:8333
    volumes:
      - bucket:/data
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:8333/healthz']
      interval: 5s
      timeout: 3s
      retries: 24

  create-bucket:
    <<: *seaweedfs
    command:
      - >-
        ask() { echo "$$1" | weed shell -master=127.0.0.1:9333; };
        exists() { ask s3.bucket.list | grep -q '^ *csvmill[[:space:]]'; };
        exists || { ask 's3.bucket.create -name csvmill'; exists; }
    network_mode: service:bucket
    depends_on:
      bucket:
        condition: service_healthy

  bucket-watcher:
    <<: [*bucket-role, *watcher]
    environment:
      <<: [*bucket-environment, *environment]

  bucket-worker:
    <<: [*bucket-role, *worker]
    environment:
      <<: [*bucket-environment, *worker-environment]

  bucket-dashboard:
    <<: [*bucket-role, *dashboard]
    environment:
      <<: [*bucket-environment, *dashboard-environment]
      CSVMILL_ALLOWED_HOSTS: bucket-dashboard

volumes:
  bucket:
  database:
  redis:
  inbox:
  results:
