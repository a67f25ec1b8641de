using OrleansSched.Search.Core;
using OrleansSched.Search.Lines;

namespace OrleansSched.Tests;

/// <summary>The kernels that serve one shape of shop each, against the plain evaluator.</summary>
public class SpecialistKernelTests
{
    public static TheoryData<string, long> WidthsAndSizes =>
        [
            .. Enum.GetNames<VectorWidth>()
            .SelectMany(width => new[] { 1L, 60, 100_000, 1_000_000_000 }.Select(magnify => (width, magnify))),
        ];

    [Theory]
    [MemberData(nameof(WidthsAndSizes))]
    public void Heads_and_tails_find_each_job_s_best_other_place(string width, long magnify)
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var problem = Shapes.FlowMakespan(seed, seed % 4 == 0 ? 40 : 9, magnify);
            var kernel = TaillardKernel.For(problem, Enum.Parse<VectorWidth>(width));
            var order = new Rng(seed).Permutation(problem.LineShop.JobCount);
            long Plain(IEnumerable<int> jobs) => Value(problem, [[.. jobs]]);
            long[] Places(int job) =>
                [.. order.Select((_, at) => Plain(order.Where(other => other != job).ToList().With(at, job)))];

            Assert.Equal(Plain(order), kernel.Makespan(order));
            kernel.Scan(order, 0, order.Length - 1, seed);
            foreach (var (position, job) in order.Index())
            {
                var places = Places(job);
                var gap = kernel.Gaps[job];
                Assert.Equal(places.Where((_, at) => at != position).Min(), kernel.Makespans[job]);
                Assert.Equal(places[gap > position ? gap - 1 : gap], kernel.Makespans[job]);
            }

            kernel.Scan(order.AsSpan(1), order[0], order[0], seed);
            Assert.Equal(Places(order[0]).Min(), kernel.Makespans[order[0]]);
        }
    }

    [Fact]
    public void Every_exchange_of_blocks_is_priced_right_at_each_width()
    {
        CheckBlockMoves<int, OneLane<int>>(1);
        CheckBlockMoves<int, Lanes128<int>>(1);
        CheckBlockMoves<int, Lanes256<int>>(1000);
        CheckBlockMoves<int, Lanes512<int>>(1000);
        CheckBlockMoves<long, Lanes256<long>>(1_000_000_000);
        CheckBlockMoves<long, Lanes512<long>>(1_000_000_000);
    }

    [Fact]
    public void A_machine_s_load_follows_its_changes_and_knows_its_cheapest_gap()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var problem = Shapes.ParallelMakespan(seed, 14, machines: 1);
            var machine = new MachineLoad(ShopTables.Of<int>(problem), problem.LineShop.Machines[0], 0);
            var order = new Rng(seed).Permutation(problem.LineShop.JobCount);
            machine.Set(order);
            machine.Rotate(0, 2, 5);
            var job = machine.Jobs[3];
            machine.Remove(3, 1);
            var rest = machine.Jobs.ToArray();
            var load = machine.Load;
            var (growth, gap) = machine.CheapestGap(job);
            machine.Insert(gap, job);
            long Load(List<int> jobs) =>
                Timeline.Of(problem.LineShop, ListScheduling.AtFullSpeed(problem.LineShop, [[.. jobs]])).Operations.ToArray()
                    .Sum(operation => operation.End - operation.Begin);
            Assert.Equal(order.Select((_, at) => Load(rest.ToList().With(at, job))).Min(), machine.Load);
            Assert.Equal(load + growth + machine.Duration(job), machine.Load);
            Assert.Equal(Value(problem, [machine.Jobs.ToArray()]), machine.End());
            Assert.InRange(machine.EndIfPausing(machine.Load), machine.Load, machine.End());
        }
    }

    [Fact]
    public void On_time_moves_change_the_cost_by_what_they_predict()
    {
        const double Price = 0.01;
        const double Band = 1e6;
        var accepted = 0;
        for (var seed = 0; seed < 20; seed++)
        {
            var problem = new Problem(Generators.Speed(12, range: 0.8, seed: seed));
            var line = new OnTimeLine(problem) { Count = 1 + (seed % 12) };
            line.Update();
            var walk = new OnTimeWalk(line, new Rng(seed), 4, Price, Band, () => { });
            double Cost()
            {
                var late = Timeline.Of(problem.LineShop, line.ToSchedule()).Operations[..line.Count].ToArray()
                    .Max(operation => (double)operation.End - line.Due(operation.Job));
                return (Price * problem.Evaluate(line.ToSchedule()).Values[1]) + late + (late * late / (2 * Band));
            }

            for (var move = 0; move < 200; move++)
            {
                var before = Cost();
                var predicted = walk.Propose(1e7);
                if (predicted <= 1e7)
                {
                    walk.Accept();
                    accepted++;
                    Assert.Equal(Cost() - before, predicted, tolerance: 1e-5);
                }
            }
        }

        Assert.InRange(accepted, 1000, 4000);
    }

    [Fact]
    public void A_beam_wide_enough_to_drop_nothing_finds_the_optimum_and_then_nothing_below_it()
    {
        for (var seed = 0; seed < 10; seed++)
        {
            var problem = Shapes.PlainFlow(seed, 7, 4);
            var optimum = SerialRun.Of("enumerate", problem, 1_000_000).Front[0].Values[0];
            int[]? Beam(long ceiling)
            {
                var pass = new BeamPass(problem.LineShop, width: 5040, ceiling, idleWeight: 0.025f);
                while (!pass.IsOver)
                {
                    pass.Step();
                }

                return pass.Sequence();
            }

            Assert.Equal(optimum, Value(problem, [Beam(optimum + 500)!]));
            Assert.Null(Beam(optimum));
        }
    }

    [Fact]
    public void A_descent_s_bounds_hide_no_improving_exchange()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var problem = Shapes.Tardiness(seed, 16);
            var line = new BlockMoveLine<int, Lanes256<int>>(problem);
            var descent = new BlockMoveDescent<int, Lanes256<int>>(line);
            var priced = 0L;
            new Rng(seed).Permutation(line.Count).CopyTo(line.Jobs);
            line.Update(0);
            for (var a = 0; a < line.Count; a++)
            {
                var jobs = line.Jobs.ToArray();
                var best = line.Cost;
                for (var b = a + 1; b < jobs.Length; b++)
                {
                    for (var c = b + 1; c <= jobs.Length; c++)
                    {
                        best = Math.Min(best, Value(problem, [[.. jobs[..a], .. jobs[b..c], .. jobs[a..b], .. jobs[c..]]]));
                    }
                }

                descent.ImproveByRuns(a, ref priced);
                Assert.Equal(best, line.Cost);
            }
        }
    }

    private static long Value(Problem problem, int[][] sequences) =>
        problem.Evaluate(ListScheduling.AtFullSpeed(problem.LineShop, sequences)).Values[0];

    private static void CheckBlockMoves<T, TLanes>(long magnify)
        where T : unmanaged, System.Numerics.IBinaryInteger<T>, System.Numerics.IMinMaxValue<T>
        where TLanes : unmanaged, ILanes<TLanes, T>
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var problem = Shapes.Tardiness(seed, 40, magnify);
            var rng = new Rng(seed);
            var line = new BlockMoveLine<T, TLanes>(problem);
            rng.Permutation(problem.LineShop.JobCount).CopyTo(line.Jobs);
            line.Update(0);
            for (var move = 0; move < 30; move++)
            {
                var cuts = rng.Permutation(line.Jobs.Length + 1)[..4].Order().ToArray();
                var a = cuts[0];
                var b = cuts[1];
                var c = cuts[move % 2 == 0 ? 1 : 2];
                var d = cuts[3];
                var before = line.Cost;
                var change = line.PriceExchange(a, b, c, d, long.MaxValue);
                var bound = line.PriceExchange(a, b, c, d, long.MinValue);
                line.Exchange(a, b, c, d);
                Assert.Equal(Value(problem, [line.Jobs.ToArray()]), line.Cost);
                Assert.Equal(line.Cost - before, change);
                Assert.True(bound <= change);
            }
        }
    }
}
