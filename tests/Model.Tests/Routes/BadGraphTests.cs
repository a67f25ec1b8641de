namespace OrleansSched.Tests;

public class BadGraphTests
{
    private const string Good = """
        { 'shop': 'job', 'objectives': ['makespan'], 'families': ['steel', 'brass'],
          'resources': [{ 'id': 'Setter', 'units': 2 }, { 'id': 'Crane' }],
          'machines': [
            { 'id': 'Saw' },
            { 'id': 'Lathe', 'setup': [[0, 2], [3, 0]], 'needs': [{ 'resource': 'Setter', 'during': 'setup' }] }],
          'jobs': [
            { 'id': 'Shaft', 'family': 'steel', 'release': 1, 'steps': [
              { 'id': '10', 'processing': { 'Saw': 4 }, 'lag': 3 },
              { 'id': '20', 'processing': { 'Lathe': 6 }, 'needs': [{ 'resource': 'Crane' }] }] },
            { 'id': 'Hub', 'family': 'brass', 'after': ['Shaft'], 'steps': [{ 'processing': { 'Lathe': 5 } }] },
            { 'id': 'Axle', 'family': 'steel', 'after': ['Hub'], 'steps': [{ 'processing': { 'Saw': 1 } }] }] }
        """;

    /// <summary>The machine works from 6 to 14 and the setter from 12 to 20: they share two hours a day.</summary>
    private const string Shifts = """
        { 'shop': 'job', 'objectives': ['makespan'], 'clock': { 'start': '2027-03-01T00:00', 'unit': 'hours' },
          'resources': [{ 'id': 'Setter', 'shifts': [{ 'days': ['monday', 'tuesday'], 'from': '12:00', 'to': '20:00' }] }],
          'machines': [{ 'id': 'Press', 'shifts': [{ 'days': ['monday', 'tuesday'], 'from': '06:00', 'to': '14:00' }] }],
          'jobs': [{ 'id': 'A', 'steps': [{ 'processing': { 'Press': 2 }, 'needs': [{ 'resource': 'Setter' }] }] }] }
        """;

    [Theory]
    [InlineData(
        "'release': 1",
        "'after': ['Axle']",
        "jobs[0].after: these jobs wait for each other in a cycle: \"Shaft\" after \"Axle\" after \"Hub\" after \"Shaft\".")]
    [InlineData("['Shaft']", "['Hub']", "jobs[1].after: these jobs wait for each other in a cycle: \"Hub\" after \"Hub\".")]
    [InlineData("['Shaft']", "['Shaft', 'Shatf']", "jobs[1].after[1]: there is no job \"Shatf\". Did you mean \"Shaft\"?")]
    [InlineData("['Shaft']", "'Shaft'", "jobs[1].after: found \"Shaft\". Write a list")]
    [InlineData("'Lathe': 6", "'Lath': 6", "jobs[0].steps[1].processing: there is no machine \"Lath\". Did you mean \"Lathe\"?")]
    [InlineData("'Lathe': 6", "", "jobs[0].steps[1].processing: no machine can run job \"Shaft\", step \"20\"")]
    [InlineData("'Lathe': 6", "'Lathe': 6, 'Lathe': 7", "jobs[0].steps[1].processing.Lathe: the machine stands twice")]
    [InlineData("'Lathe': 6", "'Lathe': -6", "jobs[0].steps[1].processing: -6 is negative")]
    [InlineData("'Lathe': 6", "'Lathe': 3e20", "jobs[0].steps[1].processing: with numbers as large as")]
    [InlineData("{ 'Lathe': 6 }", "6", "jobs[0].steps[1].processing: found 6. Write an object")]
    [InlineData("'lag': 3", "'lag': -3", "jobs[0].steps[0].lag: -3 is negative")]
    [InlineData("'lag': 3", "'lag': 3e20", "jobs[0].steps[0].lag: with numbers as large as")]
    [InlineData("'lag': 3", "'lags': 3", "jobs[0].steps[0].lags: unknown field \"lags\". Did you mean \"lag\"?")]
    [InlineData("'lag': 3", "'setup': -1", "jobs[0].steps[0].setup: -1 is negative")]
    [InlineData("'lag': 3", "'family': 'steal'", "jobs[0].steps[0].family: \"steal\" is not in \"families\"")]
    [InlineData("'lag': 3", "'power': [1, 2, 3]", "jobs[0].steps[0].power: the list has 3 entries")]
    [InlineData("'lag': 3", "'pin': { 'machine': 'Lathe' }", "jobs[0].steps[0].pin.machine: job \"Shaft\", step \"10\" may not")]
    [InlineData("'lag': 3", "'pin': { 'start': 0 }", "jobs[0].steps[0].pin.start: job \"Shaft\", step \"10\" is pinned to start")]
    [InlineData("'lag': 3", "'pin': { 'starts': [1, 2] }", "jobs[0].steps[0].pin.starts: this is for a flow shop")]
    [InlineData("'id': '20'", "'id': '10'", "jobs[0].steps[1].id: \"10\" repeats jobs[0].steps[0]")]
    [InlineData("[{ 'processing': { 'Saw': 1 } }]", "[]", "jobs[2]: in the shop \"job\", job \"Axle\" needs \"steps\"")]
    [InlineData("'release': 1", "'processing': 4", "jobs[0]: in the shop \"job\", job \"Shaft\" needs \"steps\" instead")]
    [InlineData("'release': 1", "'setup': -1", "jobs[0].setup: -1 is negative")]
    [InlineData("'release': 1", "'deadline': -1", "jobs[0].deadline: -1 is negative")]
    [InlineData(
        "'release': 1",
        "'release': 1, 'deadline': 13",
        "jobs[0].deadline: job \"Shaft\" cannot be complete by 13: even in an empty shop it ends at 14.")]
    [InlineData("'shop': 'job'", "'shop': 'flow'", "jobs[0].steps: only the shop \"job\" has routes")]
    [InlineData(", 'families': ['steel', 'brass']", "", "machines[1].setup: in the shop \"job\", setup tables are between")]
    [InlineData("'family': 'brass',", "", "jobs[1].family: job \"Hub\", step \"1\" has no family")]
    [InlineData(
        "'resource': 'Crane'", "'resource': 'Crate'", "jobs[0].steps[1].needs[0].resource: there is no resource \"Crate\"")]
    [InlineData("'resource': 'Setter'", "'resource': 'Seter'", "machines[1].needs[0].resource: there is no resource \"Seter\"")]
    [InlineData("'release': 1", "'needs': [{ 'resource': 'Jig' }]", "jobs[0].needs[0].resource: there is no resource \"Jig\"")]
    [InlineData("'during': 'setup'", "'units': 3", "machines[1].needs[0].units: it needs 3 of \"Setter\", which has 2.")]
    [InlineData("'during': 'setup'", "'units': 0", "machines[1].needs[0].units: it needs 0 of \"Setter\"")]
    [InlineData("'during': 'setup'", "'units': 1.5", "machines[1].needs[0].units: expected a whole number")]
    [InlineData("'during': 'setup'", "'during': 'run'", "machines[1].needs[0].during: \"run\" is not known")]
    [InlineData(
        "'release': 1",
        "'needs': [{ 'resource': 'Setter', 'units': 2 }]",
        "jobs[0].steps[1].needs: on \"Lathe\", job \"Shaft\", step \"20\" needs 3 of \"Setter\", which has 2.")]
    [InlineData("'units': 2", "'units': 0", "resources[0].units: 0 leaves nothing to use")]
    [InlineData("'id': 'Crane'", "'id': 'Setter'", "resources[1].id: \"Setter\" repeats resources[0]")]
    [InlineData("'units': 2", "'unavailable': [[5, 2]]", "resources[0].unavailable[0]: it ends at 2")]
    [InlineData("'units': 2", "'holidays': ['2027-03-01']", "resources[0].holidays: a holiday needs a clock")]
    [InlineData("'units': 2", "'breaks': { 'after': 1, 'length': 1 }", "resources[0].breaks: unknown field")]
    [InlineData(
        "'id': 'Saw'",
        "'id': 'Saw', 'breaks': { 'after': 3, 'length': 1 }",
        "jobs[0].steps[0]: job \"Shaft\", step \"10\" fits between no two breaks")]
    public void The_message_names_the_place_and_the_cure(string good, string bad, string message) =>
        Assert.StartsWith(message, Refusal(Good, good, bad));

    [Fact]
    public void A_deadline_that_the_route_just_allows_is_taken() => Assert.Equal(
        14, new Problem(Samples.Json(Good.Replace("'release': 1", "'release': 1, 'deadline': 14"))).Shop.Deadline(0));

    [Fact]
    public void A_step_must_fit_the_shifts_of_its_machine_and_its_resources_together()
    {
        const string Message = "jobs[0].steps[0]: job \"A\", step \"1\" fits no shift of \"Press\" and \"Setter\" together";
        Assert.StartsWith($"{Message}: it needs at least 3 hours", Refusal(Shifts, "'Press': 2", "'Press': 3"));

        // Two hours on Monday, and the third on Tuesday from 12:00.
        var pausing = Shifts.Replace("'Press': 2 }", "'Press': 3 }, 'canPause': true");
        Assert.Equal(37, Samples.Value(Samples.Json(pausing), Objective.Makespan, new([[0]]) { Steps = [[0]] }));
        Assert.StartsWith(
            "jobs[0].steps[0]: job \"A\", step \"1\" needs \"Press\" and \"Setter\", which are never open together.",
            Refusal(pausing, "'12:00'", "'14:00'"));
    }

    /// <summary>The shifts share two hours a day, so 20,000 hours take 10,000 days.</summary>
    [Theory]
    [InlineData("20003")]
    [InlineData("1000000000000")]
    public void A_step_that_would_pause_without_end_is_refused_before_it_is_timed(string hours) => Assert.StartsWith(
        "jobs[0].steps[0]: job \"A\", step \"1\" would pause more than 10,000 times",
        Refusal(Shifts.Replace("'Press': 2 }", "'Press': 19000 }, 'canPause': true"), "19000", hours));

    [Fact]
    public void A_pin_that_the_job_s_own_route_rules_out_is_refused() => Assert.StartsWith(
        "jobs[0].steps[1].pin: job \"Shaft\", step \"20\" cannot start at 7: even in an empty shop its job is there at 8.",
        Refusal(Good, "'id': '20'", "'id': '20', 'pin': { 'start': 7 }"));

    [Fact]
    public void Jobs_of_no_length_may_be_pinned_to_one_start_if_only_one_has_a_setup()
    {
        var instance = Samples.Json("""
            { 'shop': 'single', 'objectives': ['makespan'], 'machines': [{ 'id': 'M' }],
              'jobs': [{ 'id': 'A', 'processing': 0, 'pin': { 'start': 5 } },
                { 'id': 'B', 'processing': 0, 'setup': 2, 'pin': { 'start': 5 } }] }
            """);
        Assert.Equal(5, Samples.Value(instance, Objective.Makespan, new([[1, 0]])));
    }

    [Fact]
    public void A_long_cycle_is_listed_in_part()
    {
        Job[] ring =
            [.. Enumerable.Range(0, 5000).Select(j => new Job { Id = $"J{j}", Processing = 1, After = [$"J{(j + 1) % 5000}"] })];
        var instance = new Instance { Shop = ShopKind.Single, Objectives = [0], Machines = [new() { Id = "M" }], Jobs = ring };
        Assert.EndsWith(
            "\"J19\" after … after \"J0\". Remove one link.", Assert.Throws<InputException>(() => new Problem(instance)).Message);
    }

    [Fact]
    public void A_null_or_an_unknown_choice_in_code_is_named_by_its_place()
    {
        var good = Samples.Json(Good);
        var job = good.Jobs[0];
        (Instance, string)[] faulty =
        [
            (good with { Resources = null! }, "resources: it is null"),
            (good with { Resources = [new() { Id = null! }] }, "resources[0].id: it is null"),
            (good with { Jobs = [job with { After = [null!] }] }, "jobs[0].after[0]: it is null"),
            (good with { Jobs = [job with { Steps = [null!] }] }, "jobs[0].steps[0]: it is null"),
            (good with { Jobs = [job with { Steps = [new() { Processing = null! }] }] }, "jobs[0].steps[0].processing: it is"),
            (good with { Jobs = [job with { Needs = [new(null!)] }] }, "jobs[0].needs[0].resource: it is null"),
            (good with { Jobs = [job with { Needs = [new("Crane", 1, (HeldDuring)2)] }] }, "jobs[0].needs[0].during: 2 is no"),
        ];
        foreach (var (instance, message) in faulty)
        {
            Assert.StartsWith(message, Assert.Throws<InputException>(() => new Problem(instance)).Message);
            Assert.StartsWith(message, Assert.Throws<InputException>(() => Samples.Write(instance)).Message);
        }
    }

    private static string Refusal(string text, string good, string bad)
    {
        _ = new Problem(Samples.Json(text));
        return Assert.Throws<InputException>(() => new Problem(Samples.Json(text.Replace(good, bad)))).Message;
    }
}
