using Drn.Lab.Benchmarks;

Dictionary<string, Action<string[]>> benchmarks = new()
{
    ["accuracy"] = AccuracyBenchmark.Run,
    ["solver"] = _ => SolverBenchmark.Run(),
    ["training"] = _ => TrainingBenchmark.Run(),
};

if (args.Length == 0 || !benchmarks.TryGetValue(args[0], out Action<string[]>? run))
{
    Console.Error.WriteLine($"Name a benchmark: {string.Join(", ", benchmarks.Keys)}. docs/figures.md describes them.");
    return 2;
}

run(args[1..]);
return 0;
