using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using OrleansSched.Benchmarks;
using Perfolizer.Horology;

// In this process, so that the kernels run with the product's runtime settings and nothing is built twice.
var job = BenchmarkDotNet.Jobs.Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithWarmupCount(3).WithIterationCount(9)
    .WithIterationTime(TimeInterval.FromMilliseconds(250)).AsDefault();
BenchmarkSwitcher.FromTypes([typeof(Insertions), typeof(GraphDecoding), typeof(GraphMove)])
    .Run(args.Length == 0 ? ["--filter", "*"] : args, DefaultConfig.Instance.AddJob(job));
