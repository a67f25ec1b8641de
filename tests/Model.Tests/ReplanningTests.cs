using static OrleansSched.Tests.Samples;

namespace OrleansSched.Tests;

public sealed class ReplanningTests
{
    private static readonly Instance Presses = Samples.Json("""
        { 'shop': 'parallel', 'objectives': ['totalTardiness'], 'clock': { 'start': '2027-03-01T06:00', 'unit': 'hours' },
          'machines': [{ 'id': 'P' }, { 'id': 'Q' }],
          'jobs': [{ 'id': 'A', 'processing': 4, 'due': 4 }, { 'id': 'B', 'processing': 4, 'due': 20 },
                   { 'id': 'C', 'processing': 4, 'due': 20 }, { 'id': 'D', 'processing': 20, 'due': 20 }] }
        """);

    private static readonly Result Plan = Saved(new Problem(Presses), new([[0, 1, 2], [3]]));

    [Fact]
    public void On_an_unchanged_instance_the_schedule_stays_as_it_was()
    {
        foreach (var (problem, schedule) in Plans(400))
        {
            var adapted = Replanning.Adapt(problem, Saved(problem, schedule).Front[0]);
            Assert.Equal(Timeline.Of(problem.Shop, schedule).Operations, Timeline.Of(problem.Shop, adapted!.Schedule).Operations);
        }
    }

    [Fact]
    public void Freezing_at_any_time_keeps_the_plan_valid_and_its_result_passes_the_check_against_the_original()
    {
        foreach (var (i, (problem, schedule)) in Plans(300).Index())
        {
            var plan = Saved(problem, schedule);
            var frozen =
                new Problem(Replanning.Freeze(problem.Instance, plan, Math.Round(plan.Schedule[i % plan.Schedule.Count].Start)));
            var again = Saved(frozen, Replanning.Adapt(frozen, plan.Front[0])!.Schedule);
            Assert.Equal(plan.Schedule.Select(Times), again.Schedule.Select(Times));
            Assert.Empty(ResultCheck.Faults(problem.Instance, again));
        }
    }

    [Fact]
    public void No_valid_schedule_of_a_frozen_instance_changes_the_past()
    {
        var valid = 0;
        foreach (var (i, (problem, schedule)) in Plans(300).Index())
        {
            var plan = Saved(problem, schedule);
            var before = Math.Round(plan.Schedule[i % plan.Schedule.Count].Start);
            var frozen = new Problem(Replanning.Freeze(problem.Instance, plan, before));
            foreach (var other in Valid(frozen, i).Take(3))
            {
                Assert.Equal(Past(plan), Past(Saved(frozen, other)));
                valid++;
            }

            IEnumerable<object> Past(Result result) =>
                result.Schedule.Where(operation => operation.SetupStart < before && operation.End > operation.Start)
                    .Select(Times);
        }

        Assert.True(valid > 300, $"only {valid} were valid");
    }

    [Fact]
    public void A_schedule_of_one_instance_nearly_always_fits_another_with_the_same_ids()
    {
        var plans = Plans(400).ToList();
        var fitted = plans.Zip(plans.Skip(1))
            .Count(pair =>
                Replanning.Adapt(pair.Second.Problem, Saved(pair.First.Problem, pair.First.Schedule).Front[0]) is not null);
        Assert.True(fitted > 0.9 * plans.Count, $"{fitted} of {plans.Count}");
    }

    [Fact]
    public void A_rush_order_goes_after_the_frozen_work_and_in_time_for_its_due_date()
    {
        var today =
            Presses with
            {
                Jobs = [.. Presses.Jobs.Where(job => job.Id != "B"), new() { Id = "Rush", Processing = 2m, Due = 7 }],
            };
        var problem = new Problem(Replanning.Freeze(today, Plan, before: 1));
        Assert.Equal(
            [["A", "Rush", "C"], ["D"]],
            Saved(problem, Replanning.Adapt(problem, Plan.Front[0])!.Schedule).Front[0].Sequences);
    }

    [Fact]
    public void Other_jobs_make_way_for_a_new_pin()
    {
        var problem = new Problem(
            Presses with { Jobs = [.. Presses.Jobs.Select(job => job.Id == "C" ? job with { Pin = new("P", 5) } : job)] });
        var schedule = Saved(problem, Replanning.Adapt(problem, Plan.Front[0])!.Schedule).Schedule;
        Assert.Equal([("A", 0), ("C", 5), ("B", 9), ("D", 0m)], schedule.Select(operation => (operation.Job, operation.Start)));
    }

    [Fact]
    public void Lines_follow_their_machines_and_frozen_work_its_dates()
    {
        var today = Presses with
        {
            Clock = Presses.Clock! with { Start = new(2027, 3, 1, 5, 0, 0) },
            Machines = [new() { Id = "New" }, Presses.Machines[1], Presses.Machines[0]],
        };
        Assert.Equal([[], ["D"], ["A", "B", "C"]], Replanning.Align(today, Plan)[0].Sequences);
        Assert.Equal(
            [new("P", 1), new("P", 5), null, new("Q", 1)], Replanning.Freeze(today, Plan, 6).Jobs.Select(job => job.Pin));
    }

    [Fact]
    public void Work_that_began_before_a_later_plan_start_is_refused() => Assert.Contains(
        "job \"A\" began before the plan's start",
        Assert.Throws<InputException>(
            () => Replanning.Freeze(Presses with { Clock = new(new(2027, 3, 1, 8, 0, 0), TimeUnit.Hours) }, Plan, 1)).Message);

    [Fact]
    public void A_result_cannot_lift_a_pin_of_the_instance()
    {
        var pinned = Presses with { Jobs = [Presses.Jobs[0] with { Pin = new("Q") }, .. Presses.Jobs.Skip(1)] };
        var result = Plan with { Pins = new Dictionary<string, Pin> { ["A"] = new("P") } };
        Assert.Equal(["front[0]: job \"A\" on \"P\" is pinned to \"Q\""], ResultCheck.Faults(pinned, result));
    }

    [Fact]
    public void The_check_finds_a_date_that_is_not_its_time()
    {
        Operation[] shifted =
            [.. Plan.Schedule.Select(operation => operation with { EndDate = operation.EndDate!.Value.AddHours(1) })];
        Assert.Contains("the dates of job \"A\"", Assert.Single(ResultCheck.Faults(Presses, Plan with { Schedule = shifted })));
    }

    private static object Times(Operation operation) =>
        (operation.Job, operation.Machine, operation.SetupStart, operation.Start, operation.End);

    /// <summary>Valid schedules; where waiting is allowed, the last job of the last machine waits.</summary>
    private static IEnumerable<(Problem Problem, Schedule Schedule)> Plans(int count) =>
        from seed in Enumerable.Range(0, count)
        let problem = RandomRealTime.Problem(seed, 6, 3, instance => instance with { Waiting = seed % 2 == 0 })
        from schedule in Valid(problem, seed).Take(1)
        select (problem, problem.Instance.Waiting ? Delayed(problem.Shop, schedule) : schedule);

    private static Schedule Delayed(ScaledShop shop, Schedule schedule)
    {
        var blocks = Timeline.Of(shop, schedule).Operations.ToArray();
        var last = blocks[^1];
        var machine = shop.Machines[last.Machine];
        var before = blocks.Where(operation => operation.Machine == last.Machine).SkipLast(1).Select(operation => operation.Job);
        var setup = machine.Setup(before.LastOrDefault(ScaledMachine.NoJob), last.Job);
        var later = machine.StartingFrom(last.Job, setup, machine.Duration(last.Job, last.Level), last.Start + 7);
        blocks[^1] = machine.PinnedStart(last.Job) < 0 ? last with { Start = later.Start } : last;
        var rows = blocks.ToLookup(operation => operation.Machine, operation => operation.Start);
        return schedule with { Starts = [.. shop.Machines.Select((_, m) => rows[m].ToArray())] };
    }

    private static IEnumerable<Schedule> Valid(Problem problem, int seed)
    {
        var random = new Random(seed);
        var shop = problem.Shop;
        return Enumerable.Range(0, 40).Select(_ => RandomInstances.Schedule(problem.LineShop, random))
            .Where(schedule => Record.Exception(() => problem.Evaluate(schedule)) is null);
    }
}
