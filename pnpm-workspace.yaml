packages:
  - packages/*
  - apps/*
  - tools/*
  - bench
  - docs

engineStrict: true
