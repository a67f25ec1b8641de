namespace OrleansSched.Tests;

/// <summary>Every expected value here was worked out by hand from the format's rules.</summary>
public class TimingTests
{
    // A: setup 0–1, runs 1–5. B is there at 12, and its block from 10 would meet the break 12–15: setup 15–17, runs 17–20.
    // The gap of 10 would idle for 20, so it is a shutdown for 7. C, at double speed, is there at 22: setup 21–22, runs 22–24.5.
    private static readonly Instance Shop = Samples.Json("""
        { 'shop': 'single', 'objectives': ['makespan'],
          'tariff': { 'period': 20, 'prices': [{ 'from': 0, 'price': 0.1 }, { 'from': 3, 'price': 0.5 }] },
          'machines': [{ 'id': 'M', 'speeds': [1, 2], 'power': { 'processing': [4, 10], 'setup': 3, 'idle': 2 },
            'shutdown': { 'time': 2, 'energy': 7 }, 'breaks': { 'after': 12, 'length': 3 },
            'initialSetup': [1, 1, 1], 'setup': [[0, 2, 9], [9, 0, 1], [9, 9, 0]] }],
          'jobs': [{ 'id': 'A', 'processing': 4, 'due': 8 },
            { 'id': 'B', 'processing': 3, 'release': 12, 'due': 16, 'weight': 2.5, 'power': 6 },
            { 'id': 'C', 'processing': 5, 'release': 22, 'due': 23 }] }
        """);

    private static readonly Schedule InOrder = new([[0, 1, 2]], [[0, 0, 1]]);

    [Theory]
    [InlineData(Objective.Makespan, 24.5)]
    [InlineData(Objective.TotalFlowTime, 5 + 8 + 2.5)]
    [InlineData(Objective.TotalTardiness, 4 + 1.5)]
    [InlineData(Objective.WeightedTardiness, 10 + 1.5)]
    [InlineData(Objective.MaxTardiness, 4)]
    [InlineData(Objective.TardyJobs, 2)]
    [InlineData(Objective.WeightedTardyJobs, 3.5)]
    [InlineData(Objective.TotalEarliness, 3)]
    [InlineData(Objective.MaxEarliness, 3)]
    [InlineData(Objective.TotalSetupTime, 4)]
    [InlineData(Objective.Energy, 3 + 16 + 7 + 6 + 18 + 2 + 3 + 25)]
    [InlineData(Objective.EnergyCost, 0.3 + 0.8 + 4 + 3.5 + 3 + 9 + 0.2 + 0.3 + 1 + 7.5)]
    public void Each_objective_has_its_defined_value(Objective objective, decimal expected) =>
        Assert.Equal(expected, Samples.Value(Shop, objective, InOrder));

    [Theory]
    [InlineData(SetupTiming.Anticipatory, 12)]
    [InlineData(SetupTiming.OnArrival, 15)]
    public void In_a_flow_shop_a_setup_waits_for_its_job_only_on_arrival(SetupTiming timing, decimal makespan)
    {
        var line = Samples.Json("""
            { 'shop': 'flow', 'objectives': ['makespan'],
              'machines': [{ 'id': '1' }, { 'id': '2', 'initialSetup': [2, 2], 'setup': [[0, 3], [3, 0]] }],
              'jobs': [{ 'id': 'A', 'processing': [4, 1] }, { 'id': 'B', 'processing': [6, 2] }] }
            """);
        Assert.Equal(makespan, Samples.Value(line with { SetupTiming = timing }, Objective.Makespan, new([[0, 1]])));
    }

    [Fact]
    public void Jobs_that_end_exactly_on_the_due_date_at_a_fractional_speed_are_on_time()
    {
        var instance = Samples.Json("""
            { 'shop': 'single', 'objectives': ['tardyJobs'], 'machines': [{ 'id': 'M', 'speeds': [0.75] }],
              'jobs': [{ 'id': 'A', 'processing': 17 }, { 'id': 'B', 'processing': 0.1 },
                { 'id': 'C', 'processing': 0.9, 'due': 24 }] }
            """);
        Assert.Equal(0, Samples.Value(instance, Objective.TardyJobs, new([[0, 1, 2]])));
        Assert.Equal(0, Samples.Value(instance, Objective.MaxEarliness, new([[0, 1, 2]])));
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 2)]
    public void With_waiting_the_time_grid_holds_the_shutdown_time(bool waiting, long ticksPerUnit)
    {
        var instance = Samples.Json("""
            { 'shop': 'single', 'objectives': ['energy'], 'jobs': [{ 'id': 'A', 'processing': 1 }],
              'machines': [{ 'id': 'M', 'power': { 'idle': 10 }, 'shutdown': { 'time': 2.5, 'energy': 1 } }] }
            """);
        Assert.Equal(ticksPerUnit, new Problem(instance with { Waiting = waiting }).Shop.TimeScale);
    }

    [Fact]
    public void With_families_the_diagonal_counts()
    {
        var instance = Samples.Json("""
            { 'shop': 'single', 'objectives': ['makespan'], 'families': ['red'], 'machines': [{ 'id': 'M', 'setup': [[5]] }],
              'jobs': [{ 'id': 'A', 'processing': 1, 'family': 'red' }, { 'id': 'B', 'processing': 1, 'family': 'red' }] }
            """);
        Assert.Equal(7, Samples.Value(instance, Objective.Makespan, new([[0, 1]])));
    }

    [Fact]
    public void A_block_takes_the_first_start_at_which_it_meets_no_closed_period()
    {
        var blocks = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            var shop = RandomInstances.Problem(seed, 6).Shop;
            var machine = shop.Instance.Machines[0];
            var calendar = shop.Machines[0].Calendar;
            var closed = machine.Unavailable.Concat(machine.Breaks is var (after, length)
                ? Enumerable.Range(1, 40).Select(i => new Period((i * (after + length)) - length, i * (after + length)))
                : []).ToList();
            for (long begin = 0, ticks = seed % 9; closed.Count > 0 && begin < 90; begin++, blocks++)
            {
                var expected = begin;
                while (closed.Any(p => expected < p.To * shop.TimeScale && expected + ticks > p.From * shop.TimeScale))
                {
                    expected++;
                }

                Assert.Equal(expected, calendar.Fit(begin, ticks));
            }
        }

        Assert.True(blocks > 5000);
    }

    [Fact]
    public void No_schedule_passes_the_horizon_or_a_ceiling()
    {
        for (var seed = 0; seed < 1000; seed++)
        {
            var problem = seed % 2 == 0 ? RandomInstances.Problem(seed, 10) : RandomRealTime.Problem(seed, 10);
            if (!problem.Shop.CanBreak)
            {
                var timeline = Timeline.Of(problem.LineShop, RandomInstances.Schedule(problem.LineShop, new Random(seed)));
                var makespan = Enumerable.Range(0, problem.Shop.JobCount).Max(timeline.Completion);
                Assert.InRange(makespan, 0, problem.Shop.Horizon);
                Assert.All(problem.Functions, function => Assert.InRange(function.Of(timeline), 0, function.Ceiling));
            }
        }
    }

    [Fact]
    public void A_wait_is_idled_through_or_switched_off()
    {
        // Ticks are half units. With C at 23.5 the gap before it idles for 5; with C at 31 it is a shutdown for 7.
        var waiting = Shop with { Waiting = true };
        Assert.Equal(83, Samples.Value(waiting, Objective.Energy, InOrder with { Starts = [[2, 34, 47]] }));
        Assert.Equal(85, Samples.Value(waiting, Objective.Energy, InOrder with { Starts = [[2, 34, 62]] }));
    }

    [Theory]
    [InlineData(false, 46, "job \"C\" on \"M\" waits until 23")]
    [InlineData(true, 42, "cannot start at 21: the earliest is 22")]
    [InlineData(true, 52, "cannot start at 26: the machine is unavailable")]
    public void A_start_that_breaks_a_rule_is_refused(bool waiting, long tick, string message) => Assert.Contains(
        message,
        Assert.Throws<ScheduleException>(
            () => new Problem(Shop with { Waiting = waiting }).Evaluate(InOrder with { Starts = [[2, 34, tick]] })).Message);

    [Theory]
    [InlineData(new[] { 0, 1 }, "job \"C\" is in no sequence")]
    [InlineData(new[] { 0, 1, 1 }, "twice")]
    [InlineData(new[] { 0, 2, 1 }, "job \"C\" on \"M\" fits between no two breaks")]
    public void A_sequence_that_breaks_a_rule_is_refused(int[] jobs, string message) =>
        Assert.Contains(message, Assert.Throws<ScheduleException>(() => new Problem(Shop).Evaluate(new([jobs]))).Message);
}
