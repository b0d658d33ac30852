// These tests wait much of their time, for leases and for the database, so more run at once than there are cores.
[assembly: Xunit.v3.Parallelization(MaxThreads = 4)]
