namespace OrleansSched.Tests;

public sealed class FreezingTests
{
    // Set up 0–20, A runs 20–30 and B 30–40. After a changeover C runs 70–80.
    private static readonly Instance Colours = Samples.Json("""
        { 'shop': 'single', 'objectives': ['makespan'], 'families': ['black', 'white'],
          'machines': [{ 'id': 'M', 'initialSetup': [20, 20], 'setup': [[0, 30], [5, 0]] }],
          'jobs': [{ 'id': 'A', 'family': 'black', 'processing': 10 }, { 'id': 'B', 'family': 'black', 'processing': 10 },
                   { 'id': 'C', 'family': 'white', 'processing': 10 }] }
        """);

    private static readonly Instance Pair = Samples.Json("""
        { 'shop': 'parallel', 'objectives': ['makespan'], 'machines': [{ 'id': 'M1' }, { 'id': 'M2' }],
          'jobs': [{ 'id': 'A', 'processing': 10 }, { 'id': 'B', 'processing': 4 }, { 'id': 'C', 'processing': 5 }] }
        """);

    private static readonly Result ColourPlan = Samples.Saved(new(Colours), new([[0, 1, 2]]));
    private static readonly Result PairPlan = Samples.Saved(new(Pair), new([[0, 1], [2]]));

    [Theory]
    [InlineData("A", 25)]
    [InlineData("A", 30)]
    [InlineData("B", 40)]
    public void The_job_that_decides_the_next_setup_must_stay(string job, int before) => Assert.StartsWith(
        $"job \"{job}\" is the last that has begun on \"M\"",
        Assert.Throws<InputException>(() => Replanning.Freeze(Without(Colours, job), ColourPlan, before)).Message);

    [Fact]
    public void Work_that_has_begun_keeps_its_speed_when_the_machines_speeds_change()
    {
        var plain = Samples.Json("""
            { 'shop': 'single', 'objectives': ['totalTardiness'], 'machines': [{ 'id': 'M' }],
              'jobs': [{ 'id': 'A', 'processing': 10, 'due': 6 }] }
            """);
        var geared = plain with { Machines = [plain.Machines[0] with { Speeds = [2, 1] }] };
        Result Plan(Problem problem) => new ResultTranslation(problem).ToResult("test", [problem.Evaluate(new([[0]]))]);

        Assert.Equal(4, Plan(new(Replanning.Freeze(geared, Plan(new(plain)), 10))).Front[0].Objectives[Objective.TotalTardiness]);
        Assert.Contains(
            "with speed 2", Assert.Throws<InputException>(() => Replanning.Freeze(plain, Plan(new(geared)), 10)).Message);
    }

    [Fact]
    public void A_frozen_job_keeps_its_setup_without_its_predecessor_through_two_replannings()
    {
        var today = Without(Colours, "A");
        var second = Replanned(today, ColourPlan, 35);
        Assert.Equal([new("B", "M", 30, 30, 40), new Operation("C", "M", 40, 70, 80)], second.Schedule);
        Assert.Equal(second.Schedule, Replanned(today, second, 45).Schedule);
        Assert.Empty(ResultCheck.Faults(today, second));
    }

    [Fact]
    public void A_removed_job_holds_its_machine_until_its_end_through_two_replannings()
    {
        var today = Without(Pair, "A");
        var second = Replanned(today, PairPlan, 2);
        Assert.Contains(new("B", "M1", 10, 10, 14), second.Schedule);
        Assert.Contains(new("B", "M1", 10, 10, 14), Replanned(today, second, 3).Schedule);
    }

    [Fact]
    public void In_every_shop_the_plan_keeps_its_times_when_all_but_the_last_finished_jobs_are_removed()
    {
        var removals = 0;
        var setups = 0;
        foreach (var seed in Enumerable.Range(0, 400))
        {
            var problem = RandomRealTime.Problem(seed, 8, 3);
            var schedule = RandomInstances.Schedule(problem.LineShop, new Random(seed));
            if (problem.Shop.HasHolds || Record.Exception(() => problem.Evaluate(schedule)) is not null)
            {
                continue;
            }

            var plan = Samples.Saved(problem, schedule);
            var before = Math.Floor(plan.Schedule.Max(operation => operation.Start) * 0.8m);
            var last = plan.Schedule.Where(each => each.SetupStart < before)
                .GroupBy(each => each.Machine).Select(Enumerable.Last);
            var kept = plan.Schedule.Where(each => each.End > before || each.End == each.Start).Concat(last)
                .Select(operation => operation.Job).ToHashSet();
            var today = Without(problem.Instance, [.. problem.Instance.Jobs.Select(job => job.Id).Except(kept)]);
            if (today.Jobs.Count > 0)
            {
                var again = Replanned(today, plan, before);
                Assert.Equal(Times(plan.Schedule.Where(operation => kept.Contains(operation.Job))), Times(again.Schedule));
                Assert.Empty(ResultCheck.Faults(today, again));
                removals += problem.Instance.Jobs.Count - kept.Count;
                setups += again.Pins.Values.Count(pin => pin is { Setup: not null } or { Setups: not null });
            }
        }

        Assert.True(removals > 100 && setups > 20, $"{removals} jobs removed, {setups} setups pinned");

        static IEnumerable<object> Times(IEnumerable<Operation> operations) =>
            operations.Select(each => (object)(each.Job, each.Machine, each.SetupStart, each.Start, each.End));
    }

    [Fact]
    public void A_second_freeze_recovers_times_that_lie_off_the_grid_of_the_file()
    {
        decimal[] speeds = [0.7m, 0.9m, 1.1m, 1.3m];
        var shop = new Instance
        {
            Shop = ShopKind.Single,
            Objectives = [Objective.Makespan],
            Clock = new(new(2027, 3, 1, 6, 0, 0), TimeUnit.Hours),
            Machines = [new() { Id = "M", Speeds = speeds }],
            Jobs =
            [
                .. Enumerable.Range(0, 8)
                    .Select(j => new Job { Id = $"J{j}", Processing = 1m, Pin = new() { Speed = speeds[j % 4] } }),
            ],
        };
        var second = Replanned(shop, Samples.Saved(new(shop with { Jobs = [shop.Jobs[0]] }), new([[0]])), 127m / 60);
        var third = Replanned(shop, second, 9);
        Assert.Equal(127m / 60, third.Schedule[1].Start, 18);
        Assert.Equal(second.Schedule.Select(each => each.End), third.Schedule.Select(each => each.End));
    }

    [Theory]
    [InlineData("A", "M2", null, "jobs[0].pin: job \"A\" has begun on \"M1\" at 0, which this pin contradicts")]
    [InlineData("A", null, 1, "jobs[0].pin: job \"A\" has begun on \"M1\" at 0, which this pin contradicts")]
    [InlineData("B", "M2", 5, "jobs[1].pin: job \"B\" cannot start at 5: \"M2\" is frozen until 9")]
    public void A_pin_of_the_file_cannot_change_the_past(string job, string? machine, int? start, string message) =>
        Assert.StartsWith(
            message,
            Assert.Throws<InputException>(() => Replanning.Freeze(With(job, new(machine, start)), PairPlan, 9)).Message);

    [Theory]
    [InlineData(null, 2, "pin: job \"B\" cannot start at 2: \"M2\" is frozen until 6. Give a later time, or freeze less.")]
    [InlineData("M1", 7, "pin: job \"B\" cannot start at 7: \"M1\" is frozen until 10. Give a later time, or freeze less.")]
    [InlineData(null, 7, "pin: job \"B\" cannot start at 7: \"M1\" is frozen until 10. Give a later time, or a machine")]
    public void An_added_pin_cannot_reach_into_the_frozen_time(string? machine, int start, string message)
    {
        var frozen = Replanning.Freeze(Without(Pair, "A"), PairPlan, 6);
        var fault = Assert.Throws<InputException>(() => Pinning.Apply(frozen, [new(0, machine, start)], "pin"));
        Assert.StartsWith(message, fault.Message);
        Assert.Equal(new("M2", 7), Pinning.Apply(frozen, [new(0, "M2", 7)], "pin").Jobs[0].Pin);
    }

    [Fact]
    public void An_added_pin_may_add_to_that_of_the_file_and_not_contradict_it()
    {
        var shop = With("C", new("M1"));
        Assert.Equal(new("M1", 3), Pinning.Apply(shop, [new(2, null, 3)], "pin").Jobs[2].Pin);
        Assert.StartsWith(
            "pin: job \"C\" is already pinned on \"M1\".",
            Assert.Throws<InputException>(() => Pinning.Apply(shop, [new(2, "M2", null)], "pin")).Message);
    }

    [Fact]
    public void The_pins_that_a_replanning_drops_are_named_and_frozen_work_is_not()
    {
        var earlier = Replanned(With("B", new("M2", 6)), PairPlan, 1);
        Assert.Equal([new("B", "M2", 6)], Pinning.Dropped(Pair, earlier));
        Assert.Equal([new("B", null, 6)], Pinning.Dropped(With("B", new("M1")), earlier));
        Assert.Empty(Pinning.Dropped(Replanning.Freeze(Pair, earlier, 7), earlier));
    }

    [Fact]
    public void Only_frozen_work_may_have_a_pinned_setup() => Assert.Contains(
        "jobs[1].pin.setup: this is for frozen work",
        Assert.Throws<InputException>(() => new Problem(With("B", new("M1", 3) { Setup = 0 }))).Message);

    private static Result Replanned(Instance today, Result plan, decimal before)
    {
        var problem = new Problem(Replanning.Freeze(today, plan, before));
        return Samples.Saved(problem, Replanning.Adapt(problem, plan.Front[0])!.Schedule);
    }

    private static Instance With(string id, Pin pin) =>
        Pair with { Jobs = [.. Pair.Jobs.Select(job => job.Id == id ? job with { Pin = pin } : job)] };

    private static Instance Without(Instance shop, params string[] ids)
    {
        int[] kept = [.. Enumerable.Range(0, shop.Jobs.Count).Where(j => !ids.Contains(shop.Jobs[j].Id))];
        var machines = shop.Machines.Select(machine => shop.Families is not null ? machine : machine with
        {
            Setup = machine.Setup is { } table ? SetupTable.Create(kept.Length, (from, to) => table[kept[from], kept[to]]) : null,
            InitialSetup = machine.InitialSetup is { } initial ? [.. kept.Select(j => initial[j])] : null,
        });
        return shop with { Jobs = [.. kept.Select(j => shop.Jobs[j])], Machines = [.. machines] };
    }
}
