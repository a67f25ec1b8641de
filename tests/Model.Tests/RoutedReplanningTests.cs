namespace OrleansSched.Tests;

/// <summary>Small cases that are timed by hand.</summary>
public sealed class RoutedReplanningTests
{
    // Saw: A/10 0–4, B/10 4–7, A/30 12–14. Lathe: A/20 4–10 and then a lag of 2, B/20 set up from 10 and run 12–15, C 15–17.
    private static readonly Instance Shop = Samples.Json("""
        { 'shop': 'job', 'objectives': ['makespan'], 'resources': [{ 'id': 'Setter' }],
          'machines': [{ 'id': 'Saw' }, { 'id': 'Lathe', 'needs': [{ 'resource': 'Setter', 'during': 'setup' }] }],
          'jobs': [
            { 'id': 'A', 'steps': [{ 'id': '10', 'processing': { 'Saw': 4 } },
                                   { 'id': '20', 'processing': { 'Lathe': 6 }, 'lag': 2 },
                                   { 'id': '30', 'processing': { 'Saw': 2 } }] },
            { 'id': 'B', 'steps': [{ 'id': '10', 'processing': { 'Saw': 3, 'Lathe': 9 } },
                                   { 'id': '20', 'processing': { 'Lathe': 3 }, 'setup': 2 }] },
            { 'id': 'C', 'after': ['A'], 'steps': [{ 'id': '10', 'processing': { 'Lathe': 2 } }] }] }
        """);

    private static readonly Result Plan =
        Samples.Saved(new(Shop), new([[0, 1, 0], [0, 1, 2]]) { Steps = [[0, 0, 2], [1, 1, 0]] });

    [Fact]
    public void Freezing_pins_the_steps_that_have_begun_and_no_others()
    {
        var frozen = Replanning.Freeze(Shop, Plan, 5);
        Assert.Equal(
            [new("Saw", 0), new("Lathe", 4), null, new Pin("Saw", 4), null, null],
            frozen.Jobs.SelectMany(job => job.Steps!).Select(step => step.Pin));
        Assert.All(frozen.Machines, machine => Assert.Equal(5, machine.FrozenUntil));
    }

    [Fact]
    public void A_step_whose_setup_has_begun_freezes_the_one_that_it_waits_for()
    {
        // Y's second step is set up 1–6, and its first runs 4–6, after X.
        var shop = Samples.Json("""
            { 'shop': 'job', 'objectives': ['makespan'], 'machines': [{ 'id': 'M1' }, { 'id': 'M2' }],
              'jobs': [{ 'id': 'X', 'steps': [{ 'processing': { 'M1': 4 } }] },
                       { 'id': 'Y', 'steps': [{ 'processing': { 'M1': 2 } }, { 'processing': { 'M2': 1 }, 'setup': 5 }] }] }
            """);
        var plan = Samples.Saved(new(shop), new([[0, 1], [1]]) { Steps = [[0, 0], [1]] });
        var rush = new Job { Id = "Rush", Steps = [Step("1", "M1", 3)] };
        Assert.Equal(
            "M1: X/1 0, Y/1 4, Rush/1 6; M2: Y/2 6", Text(Replanned(shop with { Jobs = [rush, .. shop.Jobs] }, plan, 2)));
    }

    [Fact]
    public void A_finished_job_may_leave_while_another_still_names_it_through_two_replannings()
    {
        var today = Shop with { Jobs = [.. Shop.Jobs.Skip(1)] };
        var second = Replanned(today, Plan, 14);
        Assert.Equal("Saw: B/10 4; Lathe: B/20 12, C/10 15", Text(second));
        Assert.Empty(ResultCheck.Faults(today, second));
        Assert.Equal(Text(second), Text(Replanned(today, second, 16)));
        Assert.StartsWith("jobs[1].after: job \"A\" is gone, and is not complete until 14", Refusal(today, Plan, 13));

        var misspelt = today with { Jobs = [.. today.Jobs, Shop.Jobs[2] with { Id = "D", After = ["Bb"] }] };
        Assert.StartsWith("jobs[2].after[0]: there is no job \"Bb\"", Refusal(misspelt, second, 16));
    }

    [Fact]
    public void A_finished_step_may_leave_its_route_and_a_running_one_may_not()
    {
        var today = WithSteps(0, [.. Shop.Jobs[0].Steps!.Skip(1)]);
        Assert.Equal("Saw: B/10 4, A/30 12; Lathe: A/20 4, B/20 12, C/10 15", Text(Replanned(today, Plan, 5)));
        Assert.StartsWith("job \"A\", step \"10\" is still running on \"Saw\"", Refusal(today, Plan, 3));
    }

    [Fact]
    public void A_job_cannot_leave_while_it_holds_a_resource_of_its_machine()
    {
        var today = Shop with { Jobs = [Shop.Jobs[0], Shop.Jobs[2]] };
        Assert.StartsWith("job \"B\", step \"20\" is still running on \"Lathe\", and holds \"Setter\"", Refusal(today, Plan, 11));
        Assert.Equal(15, Replanning.Freeze(today, Plan, 12).Machines[1].FrozenUntil);
    }

    [Fact]
    public void Frozen_work_that_no_longer_fits_is_named()
    {
        var earlierStep = WithSteps(1, [Step("5", "Saw", 1), .. Shop.Jobs[1].Steps!]);
        Assert.StartsWith(
            "job \"B\", step \"10\" is frozen, and now follows job \"B\", step \"5\"", Refusal(earlierStep, Plan, 5));

        var longerLag = WithSteps(0, [Shop.Jobs[0].Steps![0] with { Lag = 1 }, .. Shop.Jobs[0].Steps!.Skip(1)]);
        Assert.StartsWith("jobs[0].steps[1].pin: job \"A\", step \"20\" cannot start at 4", Refusal(longerLag, Plan, 5));

        var crewed = Shop with { Machines = [.. Shop.Machines.Select(machine => machine with { Needs = [new("Setter")] })] };
        Assert.Contains("needs \"Setter\" at 4, when it is taken. Freezing pins", Refusal(crewed, Plan, 5));
    }

    [Fact]
    public void Steps_and_machines_are_followed_by_their_ids()
    {
        var today = WithSteps(1, [Step("5", "Mill", 1), .. Shop.Jobs[1].Steps!]) with
        {
            Machines = [new() { Id = "Mill" }, .. Shop.Machines.Reverse()],
        };
        foreach (var plan in new[] { Plan, Plan with { Schedule = [.. Plan.Schedule.OrderBy(operation => operation.Start)] } })
        {
            Assert.Equal(
                "Mill: B/5 0; Lathe: A/20 4, B/20 12, C/10 15; Saw: A/10 0, B/10 4, A/30 12", Text(Adapted(today, plan)));
        }
    }

    [Fact]
    public void A_new_job_fills_a_gap_unless_its_deadline_needs_more()
    {
        var rush = new Job { Id = "R", Steps = [Step("1", "Saw", 5)] };
        Assert.StartsWith("Saw: A/10 0, B/10 4, R/1 7, A/30 12;", Text(Adapted(Shop with { Jobs = [.. Shop.Jobs, rush] }, Plan)));
        Assert.StartsWith(
            "Saw: R/1 0, A/10 5, B/10 9, A/30 17;",
            Text(Adapted(Shop with { Jobs = [.. Shop.Jobs, rush with { Deadline = 6 }] }, Plan)));

        var both = Shop with { Jobs = [.. Shop.Jobs, rush with { Deadline = 6 }, rush with { Id = "S", Deadline = 6 }] };
        Assert.Null(Replanning.Adapt(new(both), Plan.Front[0]));
    }

    [Fact]
    public void The_pin_of_a_step_is_kept_restored_and_named_when_it_is_dropped()
    {
        var second = Adapted(Pinning.Apply(Shop, [new(1, null, 20, Step: 1)], "pin"), Plan);
        Assert.EndsWith("Lathe: A/20 4, C/10 14, B/20 20", Text(second));
        Assert.Empty(ResultCheck.Faults(Shop, second));
        Assert.Equal([new("B", null, 20, "20")], Pinning.Dropped(Shop, second));

        var frozen = Replanning.Freeze(Shop, Plan, 5);
        Assert.Equal(new("Saw"), Pinning.Apply(frozen, [new(0, "Saw", null, Step: 2)], "pin").Jobs[0].Steps![2].Pin);
        Assert.StartsWith(
            "pin: job \"A\", step \"20\" has begun",
            Assert.Throws<InputException>(() => Pinning.Apply(frozen, [new(0, null, 9, Step: 1)], "pin")).Message);
    }

    [Fact]
    public void Two_steps_that_take_no_time_can_be_frozen_at_one_moment()
    {
        var shop = Samples.Json("""
            { 'shop': 'job', 'objectives': ['makespan'], 'machines': [{ 'id': 'M' }],
              'jobs': [{ 'id': 'X', 'steps': [{ 'processing': { 'M': 0 } }] },
                       { 'id': 'Y', 'steps': [{ 'processing': { 'M': 0 }, 'setup': 2 }] }] }
            """);
        var plan = Samples.Saved(new(shop), new([[1, 0]]) { Steps = [[0, 0]] });
        Assert.Equal("M: Y/1 2, X/1 2", Text(Replanned(shop, plan, 3)));
    }

    [Fact]
    public void A_pin_that_its_route_rules_out_is_refused() => Assert.StartsWith(
        "jobs[0].steps[2].pin: job \"A\", step \"30\" cannot start at 11",
        Assert.Throws<InputException>(() => new Problem(Pinning.Apply(Shop, [new(0, null, 11, Step: 2)], "pin"))).Message);

    [Theory]
    [InlineData("A,B,C", "Saw: A/10 0, B/10 4, A/30 12; Lathe: A/20 4, B/20 12, C/10 15")]
    [InlineData("B,A,C", "Saw: B/10 0, A/10 3, A/30 15; Lathe: B/20 3, A/20 7, C/10 17")]
    [InlineData("C,B,A", "Saw: A/10 0, B/10 4, A/30 12; Lathe: A/20 4, C/10 14, B/20 18")]
    [InlineData("B,Lathe\nA\nC", "Saw: A/10 0, A/30 22; Lathe: B/10 0, B/20 11, A/20 14, C/10 24")]
    public void A_planners_list_gives_priorities(string list, string plan) =>
        Assert.Equal(plan, Text(ScheduleReview.OfOrder(Shop, JobOrder.Parse(list, Shop)).Plan));

    [Fact]
    public void A_planners_list_that_misses_a_deadline_is_no_plan()
    {
        var shop = Shop with { Jobs = [Shop.Jobs[0] with { Deadline = 15 }, .. Shop.Jobs.Skip(1)] };
        Assert.StartsWith(
            "order: job \"A\" misses its deadline by 2",
            Assert.Throws<InputException>(() => ScheduleReview.OfOrder(shop, JobOrder.Parse("B,A,C", shop))).Message);
    }

    private static RouteStep Step(string id, string machine, decimal time) =>
        new() { Id = id, Processing = new Dictionary<string, decimal> { [machine] = time } };

    private static Instance WithSteps(int job, RouteStep[] steps) =>
        Shop with { Jobs = [.. Shop.Jobs.Select((each, j) => j == job ? each with { Steps = steps } : each)] };

    private static Result Adapted(Instance today, Result plan)
    {
        var problem = new Problem(today);
        return Samples.Saved(problem, Replanning.Adapt(problem, Replanning.Align(today, plan)[0])!.Schedule);
    }

    private static Result Replanned(Instance today, Result plan, decimal before) =>
        Adapted(Replanning.Freeze(today, plan, before), plan);

    private static string Refusal(Instance today, Result plan, decimal before) =>
        Assert.Throws<InputException>(() => Replanning.Freeze(today, plan, before)).Message;

    private static string Text(Result result) => string.Join("; ", result.Schedule.GroupBy(each => each.Machine).Select(row =>
        $"{row.Key}: {string.Join(", ", row.Select(each => $"{each.Job}/{each.Step} {each.Start}"))}"));
}
