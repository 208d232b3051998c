using TaskQuant.Benchmarks;

VerdictStudy.Run();
