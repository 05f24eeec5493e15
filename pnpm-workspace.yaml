packages:
  - packages/*
  - apps/*
  - tools/*
  - bench
  - docs

engineStrict: true

# Links the command into node_modules/.bin. A workspace dependency of the root would break installing from git.
publicHoistPattern:
  - "@weylgp/cli"
