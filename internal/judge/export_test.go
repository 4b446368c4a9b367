package judge

var RunWithinMemory = runWithinMemory
