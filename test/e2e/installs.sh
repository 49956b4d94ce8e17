#!/usr/bin/env bash
# Installs the package in each way that a user can, and uses it. Needs the npm registry, and `npm ci` here first.
# Give any of tarball, git and starter to try only those.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export npm_config_audit=false npm_config_fund=false npm_config_prefer_offline=true

fail() {
  echo "installs.sh: $*" >&2
  exit 1
}

# No skipLibCheck, and no @types/node: the package's own declarations must stand alone.
strict_tsc() {
  node "$root/node_modules/typescript/bin/tsc" --ignoreConfig --strict --noEmit --module nodenext "$@"
}

# Follows the tutorial, which installs the package from $scratch/$1/chainmarket, and then tries what it leaves out.
use_package() {
  "$root/node_modules/.bin/tsx" "$root/test/e2e/follow-tutorial.ts" "$1" "$scratch/$1"
  cd "$scratch/$1/my-market"
  if find node_modules/chainmarket/ -path '*/chainmarket/node_modules' -prune -o -print | grep -E '/test/|\.test\.|/docs/reference'; then
    fail 'the package holds tests, or the generated reference'
  fi
  grep -q '<svg' standings/report.html || fail 'the report has no chart'
  npx --no chainmarket play --out site
  for file in index.html sandbox.html types.html playground.js playground.css; do
    cmp "site/$file" "node_modules/chainmarket/dist/pages/playground/$file" || fail "the playground lacks $file"
  done
  grep -q '/\*! rxjs' site/sandbox.html || fail 'the playground lacks its engine or its licences'
  [[ ! -e node_modules/@lezer && ! -e node_modules/@codemirror ]] || fail "the page's libraries were installed"
  cp -R "$root"/test/fixtures/user-project/* .
  node entry-points.mjs
  npm install --install-links ./margins
  node own-package.mjs
  strict_tsc cautious.ts types.ts
  npm pkg set type=module
  strict_tsc cautious.ts types.ts
}

try_tarball() {
  mkdir -p "$scratch/tarball/chainmarket"
  (cd "$root" && npm pack --loglevel=error --pack-destination "$scratch/tarball/chainmarket")
  use_package tarball
}

# A repository of the working tree, so that changes not yet committed are tested too.
try_git() {
  mkdir -p "$scratch/git/chainmarket" && cd "$scratch/git/chainmarket"
  tar -C "$root" --exclude=./.git --exclude=./node_modules --exclude=./dist -cf - . | tar -xf -
  git init -q
  git add -A
  git -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false commit -qm 'The working tree'
  use_package git
}

try_starter() {
  mkdir "$scratch/starter" && cd "$scratch/starter"
  node "$root/dist/arenas/node/cli/main.js" init
  npm install
  npm test
  npm run check
  npm run tournament
  npx --no -- tsc
}

(($#)) || set -- tarball git starter
for way; do
  echo "== $way"
  "try_$way"
done
echo "Every install works: $*."
