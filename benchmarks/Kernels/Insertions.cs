using BenchmarkDotNet.Attributes;
using OrleansSched.Search.Lines;
using OrleansSched.Search.Steering;

namespace OrleansSched.Benchmarks;

/// <summary>Pricing every insertion of one job for three objectives. Each call takes out another job, as a search does.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class Insertions
{
    private LineKernel plain = null!;
    private LineKernel oneLane = null!;
    private LineKernel lanes256 = null!;
    private LineKernel widest = null!;
    private int[][] sequences = [];
    private int[] levels = [];
    private int turn;

    /// <summary>Jobs by machines of a flow shop with setups; or one with every feature, priced for energy too.</summary>
    [Params("100x1", "200x10", "200x50", "mixed 200x5")]
    public string Shop { get; set; } = "";

    /// <summary>Makes the shop, and a random order with each job in turn at its end.</summary>
    [GlobalSetup]
    public void Setup()
    {
        var size = Array.ConvertAll(Shop.Split(' ')[^1].Split('x'), int.Parse);
        var problem = new Problem(
            Shop.Contains("mixed") ? MadeUp.Mixed(ShopKind.Flow, size[0], size[1]) : Generators.Flow(size[0], size[1]));
        var criteria = new Criteria(problem);
        plain = new PlainKernel(criteria);
        widest = LineKernel.For(criteria);
        oneLane = LineKernel.For(criteria, VectorWidth.Scalar);
        lanes256 = LineKernel.For(criteria, VectorWidth.Bits256);
        int[] order = [.. Enumerable.Range(0, size[0])];
        new Random(1).Shuffle(order);
        sequences = [.. order.Select(job => order.OrderBy(other => other == job).ToArray())];
        levels = new int[size[0] * size[1]];
    }

    /// <summary>The plain scalar loop: each candidate is timed from its first job.</summary>
    [Benchmark(Baseline = true)]
    public long Plain() => Price(plain);

    /// <summary>The kernel without vectors, which keeps the prefix and reads flat rows.</summary>
    [Benchmark]
    public long OneLane() => Price(oneLane);

    /// <summary>The kernel at the width of AVX2.</summary>
    [Benchmark]
    public long Lanes256() => Price(lanes256);

    /// <summary>The kernel that a run on this machine uses.</summary>
    [Benchmark]
    public long Widest() => Price(widest);

    private long Price(LineKernel kernel)
    {
        turn = (turn + 1) % sequences.Length;
        var jobs = sequences[turn].AsSpan();
        kernel.PriceInsertions(0, jobs[..^1], jobs[^1..], levels, 0, jobs.Length);
        return kernel.Prices(0)[0];
    }
}
