FROM node:20-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run bundle && npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM node:20-bookworm-slim
ENV NODE_ENV=production
COPY --from=build /app/package.json /app/
COPY --from=build /app/node_modules /app/node_modules
COPY --from=build /app/dist /app/dist
COPY --from=build /app/examples /app/examples
# A new named volume takes its owner from the folder that it is mounted on.
RUN ln -s /app/dist/csvmill.js /usr/local/bin/csvmill \
  && install -d -o node -g node /data /data/inbox /data/results
USER node
WORKDIR /data
ENTRYPOINT ["csvmill"]
CMD ["--help"]
