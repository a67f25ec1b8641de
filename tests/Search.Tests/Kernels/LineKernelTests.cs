using OrleansSched.Search.Lines;
using OrleansSched.Search.Steering;

namespace OrleansSched.Tests;

public class LineKernelTests
{
    private static readonly Lazy<Problem[]> RealTime =
        new(() => [.. Enumerable.Range(0, 300).Select(seed => RandomRealTime.Problem(seed, seed % 6 == 0 ? 30 : 7))]);

    /// <summary>Each vector width by name, and the plain kernel.</summary>
    public static TheoryData<string> Kernels => [.. Enum.GetNames<VectorWidth>(), "Plain"];

    [Theory]
    [MemberData(nameof(Kernels))]
    public void Prices_equal_the_plain_evaluator_on_random_features(string kernel)
    {
        var compared =
            Enumerable.Range(0, 400).Sum(seed => Compare(RandomInstances.Problem(seed, seed % 4 == 0 ? 45 : 9), kernel, seed));
        Assert.True(compared > 2000, $"only {compared} candidates were feasible");
    }

    [Theory]
    [MemberData(nameof(Kernels))]
    public void Prices_equal_the_plain_evaluator_with_shifts_pauses_and_pins(string kernel)
    {
        var compared = RealTime.Value.Select((problem, seed) => Compare(problem, kernel, seed)).Sum();
        Assert.True(compared > 700, $"only {compared} candidates were feasible");
        Assert.All(RealTime.Value, problem => Assert.IsNotType<PlainKernel>(LineKernel.For(new Criteria(problem))));
    }

    [Theory]
    [MemberData(nameof(Kernels))]
    public void Prices_equal_the_plain_evaluator_on_both_sides_of_the_32_bit_edge(string kernel)
    {
        for (var seed = 0; seed < 60; seed++)
        {
            Problem Magnified(long factor) => RandomInstances.Problem(seed, 20, magnify: 30 * factor);
            bool Fits(long factor) => LineKernel.FitsIn32Bits(new Criteria(Magnified(factor), withExcesses: true));
            var low = 1L;
            var high = 1L << 27;
            while (high - low > 1 + (low >> 10))
            {
                var middle = (low + high) / 2;
                if (Fits(middle))
                {
                    low = middle;
                }
                else
                {
                    high = middle;
                }
            }

            Assert.False(Fits(high));
            Compare(Magnified(low), kernel, seed);
            Compare(Magnified(high), kernel, seed);
            Compare(Magnified(high * 1000), kernel, seed);
        }
    }

    [Fact]
    public void A_sum_that_exceeds_32_bits_gets_64_although_the_horizon_fits()
    {
        var problem = new Problem(new Instance
        {
            Shop = ShopKind.Single,
            Objectives = [Objective.TotalFlowTime],
            Machines = [new Machine { Id = "M" }],
            Jobs = [.. Enumerable.Range(0, 100).Select(j => new Job { Id = $"J{j}", Processing = 1_000_000m })],
        });
        var working = new WorkingSchedule(LineKernel.For(new Criteria(problem)));
        working.Load(new Schedule([[.. Enumerable.Range(0, 100)]]));
        Assert.Equal(5050 * 1_000_000L, working.Totals[0]);
    }

    [Fact]
    public void Breaks_too_many_to_tabulate_are_priced_by_the_plain_kernel()
    {
        var problem = new Problem(new Instance
        {
            Shop = ShopKind.Single,
            Objectives = [Objective.Makespan],
            Machines = [new Machine { Id = "M", Breaks = new Breaks(3, 1) }],
            Jobs = [new Job { Id = "J", Processing = 2m, Release = 1_000_000_002 }],
        });
        var working = new WorkingSchedule(LineKernel.For(new Criteria(problem)));
        working.Load(new Schedule([[0]]));
        Assert.IsType<PlainKernel>(working.Kernel);
        Assert.Equal(1_000_000_006, working.Totals[0]);
    }

    /// <summary>In this order the jobs end at 2, 5, 9 and 10: early by 2 and 1, then late by 4 and 2.</summary>
    [Theory]
    [InlineData(nameof(Deviation.Late), true, 14)]
    [InlineData(nameof(Deviation.IsLate), true, 7)]
    [InlineData(nameof(Deviation.Early), true, 6)]
    [InlineData(nameof(Deviation.Early), false, 11)]
    public void A_weighted_objective_that_the_lanes_have_no_loop_for_is_priced_by_the_plain_kernel(
        string deviation, bool isMaximum, long expected)
    {
        var problem = new Problem(new Instance
        {
            Shop = ShopKind.Single,
            Objectives = [Objective.WeightedTardiness],
            Machines = [new Machine { Id = "M" }],
            Jobs =
            [
                new Job { Id = "A", Processing = 2m, Due = 4, Weight = 3 },
                new Job { Id = "B", Processing = 3m, Due = 6, Weight = 5 },
                new Job { Id = "C", Processing = 4m, Due = 5, Weight = 2 },
                new Job { Id = "D", Processing = 1m, Due = 8, Weight = 7 },
            ],
        });

        // No objective has such a form, so the function takes the place of one.
        var criteria = new Criteria(problem);
        var shop = problem.Shop;
        var function = new CompletionObjective(shop, Enum.Parse<Deviation>(deviation), shop.Due, isMaximum, isWeighted: true);
        criteria.All[0] = new Criterion(function);
        var kernel = LineKernel.For(criteria);
        kernel.PriceInsertions(0, [0, 1, 3], [2], new int[4], first: 2, count: 1);
        Assert.IsType<PlainKernel>(kernel);
        Assert.Equal(expected, kernel.Prices(0)[0]);
    }

    [Fact]
    public void Pricing_allocates_nothing()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var problem = seed % 2 == 0 ? RandomInstances.Problem(seed, 30) : RandomRealTime.Problem(seed, 30);
            var working = new WorkingSchedule(LineKernel.For(new Criteria(problem, withExcesses: true)));
            working.Load(RandomInstances.Schedule(problem.LineShop, new Random(seed)));
            var line = working.LineOf(0);
            var segment = new int[1];
            working.Remove(line, 0, segment);
            var positions = working.Line(line).Length + 1;
            void Price() => working.Kernel.PriceInsertions(line, working.Line(line), segment, working.Levels, 0, positions);
            Price();
            var before = GC.GetAllocatedBytesForCurrentThread();
            Price();
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        }
    }

    /// <summary>
    /// Takes a random segment out of a random schedule, and checks a random range of its insertions. Returns how many were
    /// feasible.
    /// </summary>
    private static int Compare(Problem problem, string name, int seed)
    {
        var random = new Random(seed);
        var criteria = new Criteria(problem, withExcesses: true);
        var kernel = name == "Plain" ? new PlainKernel(criteria) : LineKernel.For(criteria, Enum.Parse<VectorWidth>(name));
        var target = random.NextInt64(problem.LineShop.Horizon / 8);
        foreach (var excess in Enumerable.Range(0, criteria.Count).Where(c => criteria.All[c].IsExcess))
        {
            kernel.SetTarget(excess, target);
        }

        var working = new WorkingSchedule(kernel);
        var feasible = 0;
        for (var round = 0; round < 3; round++)
        {
            working.Load(RandomInstances.Schedule(problem.LineShop, random));
            var line = working.LineOf(random.Next(problem.LineShop.JobCount));
            var segment = new int[random.Next(1, Math.Min(3, working.Line(line).Length) + 1)];
            working.Remove(line, random.Next(working.Line(line).Length - segment.Length + 1), segment);
            var positions = working.Line(line).Length + 1;
            var first = round == 0 ? 0 : random.Next(positions);
            var count = round == 0 ? positions : random.Next(1, positions - first + 1);
            kernel.PriceInsertions(line, working.Line(line), segment, working.Levels, first, count);
            for (var i = 0; i < count; i++)
            {
                working.Insert(line, first + i, segment);
                working.Evaluate(line);
                Assert.Equal(working.ValuesOf(line).ToArray(), criteria.All.Select((_, c) => kernel.Prices(c)[i]));
                feasible += AssertPlain(problem, working, target) ? 1 : 0;
                working.Remove(line, first + i, segment);
            }
        }

        return feasible;
    }

    private static bool AssertPlain(Problem problem, WorkingSchedule working, long target)
    {
        if (!working.IsFeasible)
        {
            Assert.Throws<ScheduleException>(() => problem.Evaluate(working.ToSchedule()));
            return false;
        }

        var timeline = Timeline.Of(problem.LineShop, working.ToSchedule());
        var expected = working.Kernel.Criteria.All.Select(criterion => criterion switch
        {
            { IsExcess: true, Function: CompletionObjective function } => Enumerable.Range(0, problem.Shop.JobCount)
                .Sum(job => Math.Max(0, function.Term(job, timeline.Completion(job)) - target)),
            _ => criterion.Function?.Of(timeline) ?? 0,
        });
        Assert.Equal(expected, working.Totals.ToArray());
        return true;
    }
}
