# Both stages have the same Node, because the build keeps bytecode for that very version.
# They must have the same C library too: npm installs DuckDB's binary for the one that it finds.
FROM node:24-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run bundle && npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM node:24-bookworm-slim
ENV NODE_ENV=production
COPY --from=build /app/package.json /app/
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/dist /app/dist
COPY --from=build /app/examples /app/examples
# A new named volume takes its owner from the folder that it is mounted on.
RUN ln -s /app/dist/csvmill.js /usr/local/bin/csvmill \
  && install -d -o node -g node /data /data/inbox /data/results
# The user node, by number, so that Kubernetes can tell that it is not root.
USER 1000:1000
WORKDIR /data
ENTRYPOINT ["csvmill"]
CMD ["--help"]
