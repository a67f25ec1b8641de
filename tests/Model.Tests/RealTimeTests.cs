using System.Globalization;

namespace OrleansSched.Tests;

public sealed class RealTimeTests
{
    private const string Weekdays = "'days': ['monday', 'tuesday', 'wednesday', 'thursday', 'friday']";
    private const string TwoShifts =
        $"'shifts': [{{ {Weekdays}, 'from': '06:00', 'to': '14:00' }}, {{ {Weekdays}, 'from': '14:00', 'to': '22:00' }}]";

    [Fact]
    public void Times_energy_and_cost_are_those_found_tick_by_tick()
    {
        var timed = 0;
        var paused = 0;
        var refused = 0;
        for (var seed = 0; seed < 250; seed++)
        {
            var problem = RandomRealTime.Problem(seed, 4, 2, WithoutEmptySpans);
            if (problem.TicksPerUnit > 6 || problem.Shop.HasOverlongBlocks)
            {
                continue;
            }

            var schedule = RandomInstances.Schedule(problem.LineShop, new Random(seed));
            var (blocks, fault) = new OracleCheck(problem, seed).Agree(schedule);
            if (fault is not null)
            {
                refused++;
                continue;
            }

            timed++;
            paused += blocks.Count(block => block.Pauses.Any());
        }

        Assert.True(timed > 80 && paused > 40 && refused > 15, $"{timed} timed, {paused} paused, {refused} refused");
    }

    [Fact]
    public void Slots_found_forwards_and_backwards_agree()
    {
        for (var seed = 0; seed < 150; seed++)
        {
            var machine = RandomRealTime.Problem(seed, 2, 1, withPins: false).Shop.Machines[0];
            var setup = machine.LeastSetup(0);
            var duration = machine.Duration(0, machine.FastestLevel);
            Slot[] slots = [.. Enumerable.Range(0, 400).Select(start => machine.StartingFrom(0, setup, duration, start))];
            for (var time = 0; time < slots.Length; time++)
            {
                Assert.Equal(slots[time], machine.StartingFrom(0, setup, duration, slots[time].Start));
                Assert.Equal(
                    slots.Cast<Slot?>().LastOrDefault(slot => slot!.Value.End <= time),
                    machine.EndingBy(0, setup, duration, time));
            }
        }
    }

    [Theory]
    [InlineData("2027-03-01T10:20", 0)]
    [InlineData("2027-03-01T10:19", 1)]
    [InlineData("2027-03-01T09:20Z", 0)]
    public void A_job_that_ends_on_a_due_date_between_two_hours_is_on_time(string due, int late)
    {
        var instance = Shop("2027-03-01T06:00", "hours", "'speeds': [0.75]", $"'processing': 3.25, 'due': '{due}'");
        Assert.Equal(late, Value(instance, Objective.TardyJobs));
        Assert.Equal(late, Value(Samples.Read(Samples.Write(instance)).Instance, Objective.TardyJobs));
    }

    [Fact]
    public void An_overdue_order_is_late_from_its_due_date_and_in_the_shop_since_its_release()
    {
        var instance = Shop("2027-03-01T06:00", "hours", "", "'processing': 2, 'release': '2027-02-26', 'due': '2027-02-27'");
        Assert.Equal(24 + 8, Value(instance, Objective.TotalTardiness));
        Assert.Equal((3 * 24) + 8, Value(instance, Objective.TotalFlowTime));
    }

    [Theory]
    [InlineData("2027-03-26T06:00", "'release': '2027-03-26T21:00'", "2027-03-29T06:00+02:00")]
    [InlineData("2027-10-29T06:00", "'release': '2027-10-29T21:00'", "2027-11-01T06:00+01:00")]
    [InlineData("2027-03-01T06:00", "'release': '2027-03-01T13:00'", "2027-03-01T13:00+01:00")]
    [InlineData("2027-03-01T06:00", "'release': '2027-05-06'", "2027-05-07T06:00+02:00")]
    [InlineData("2027-03-01T06:00", "'release': '2091-07-07'", "2091-07-09T06:00+02:00")]
    public void Shifts_and_holidays_follow_the_local_clock_however_far_ahead(string start, string release, string expected) =>
        Assert.Equal(
            expected,
            Text(Only(
                Shop(start, "minutes", $"{TwoShifts}, 'holidays': ['2027-05-06']", $"'processing': 120, {release}")).StartDate));

    [Theory]
    [InlineData("seconds", "5400")]
    [InlineData("minutes", "90")]
    [InlineData("hours", "1.5")]
    [InlineData("days", "0.0625")]
    public void Kilowatts_give_kilowatt_hours_in_any_unit(string unit, string time) => Assert.Equal(
        30, Value(Shop("2027-03-01", unit, "'power': { 'processing': 20 }", $"'processing': {time}"), Objective.Energy));

    [Theory]
    [InlineData("2027-03-27T22:00", 7, 3)]
    [InlineData("2027-10-30T22:00", 9, 1)]
    public void The_cheap_night_ends_at_six_on_the_wall(string start, int nightHours, int dayHours)
    {
        var instance = Shop(start, "minutes", "'power': { 'processing': 1 }", "'processing': 600") with
        {
            Tariff = Tariff.ByClock(new ClockPrice(new(22, 0), 0.1m), new ClockPrice(new(6, 0), 0.3m)),
        };
        Assert.Equal((nightHours * 0.1m) + (dayHours * 0.3m), Value(instance, Objective.EnergyCost));
    }

    [Fact]
    public void A_pause_is_reported_and_costs_what_a_gap_does()
    {
        // Thursday night idles for 8 hours at 1 kW; the weekend is a shutdown for 20 kWh.
        var instance = Shop(
            "2027-03-04T06:00",
            "hours",
            $"{TwoShifts}, 'power': {{ 'processing': 10, 'idle': 1 }}, 'shutdown': {{ 'time': 2, 'energy': 20 }}",
            "'processing': 33, 'canPause': true");
        Assert.Equal([new(16, 24), new(40, 96)], Only(instance).Pauses);
        Assert.Equal("2027-03-08T07:00+01:00", Text(Only(instance).EndDate));
        Assert.Equal(330 + 8 + 20, Value(instance, Objective.Energy));
    }

    [Theory]
    [InlineData(TwoShifts, "'processing': 17", "too long for any shift: on \"M\" it needs at least 17 hours")]
    [InlineData(TwoShifts, "'processing': 17", "Set canPause")]
    [InlineData(TwoShifts, "'processing': 1e7, 'canPause': true", "would pause more than 10,000 times")]
    [InlineData("",
        "'processing': 1, 'due': '2027-03-28T02:30'", "jobs[0].due: 2027-03-28T02:30 does not exist in Europe/Berlin")]
    [InlineData("",
        "'processing': 1, 'due': '2027-10-31T02:30'",
            "occurs twice in Europe/Berlin, because the clocks go back. Write 2027-10-31T02:30+02:00")]
    [InlineData("", "'processing': 1, 'due': '03/04/2027'", "jobs[0].due: \"03/04/2027\" is no date")]
    [InlineData("", "'processing': 1, 'due': '0001-01-01'", "the year 1 is not between")]
    [InlineData("'shifts': []", "'processing': 1", "would never work")]
    [InlineData("'shifts': [{ 'days': 'mondy', 'from': '6:00', 'to': '24:00' }]", "'processing': 1", "Did you mean \"monday\"?")]
    [InlineData(TwoShifts + ", 'breaks': { 'after': 4, 'length': 1 }", "'processing': 1", "both breaks and shifts")]
    [InlineData("", "'processing': 1, 'pin': { 'machine': 'N' }", "jobs[0].pin.machine: there is no machine \"N\"")]
    [InlineData("", "'processing': 1, 'release': 3, 'pin': { 'start': 2 }", "before its release")]
    [InlineData(TwoShifts,
        "'processing': 2, 'pin': { 'start': 15 }", "cannot start at 2027-03-01T21:00 on \"M\": the machine is closed")]
    [InlineData("",
        "'processing': 2, 'pin': { 'start': 1 } }, { 'id': 'K', 'processing': 1, 'pin': { 'start': 2 }",
            "job \"J\" is pinned there until 2027-03-01T09:00")]
    public void A_fault_is_named_with_its_cure(string machine, string job, string message) => Assert.Contains(
        message, Assert.Throws<InputException>(() => new Problem(Shop("2027-03-01T06:00", "hours", machine, job))).Message);

    [Fact]
    public void A_date_without_a_clock_asks_for_one() => Assert.StartsWith(
        "jobs[0].due: a date needs a clock",
        Assert.Throws<InputException>(() => Samples.Json("""
            { 'shop': 'single', 'objectives': ['makespan'], 'machines': [],
              'jobs': [{ 'id': 'J', 'processing': 1, 'due': '2027-03-01' }] }
            """)).Message);

    [Fact]
    public void The_second_of_a_repeated_hour_survives_its_file()
    {
        var instance = Shop("2027-10-31T00:00", "minutes", "", "'processing': 1, 'due': '2027-10-31T02:30+01:00'");
        Assert.Equal(210, instance.Jobs[0].Due);
        Assert.Contains("\"2027-10-31T02:30+01:00\"", Samples.Write(instance));
    }

    private static Instance WithoutEmptySpans(Instance instance) => instance with
    {
        Objectives = [Objective.Energy, Objective.EnergyCost],
        Weights = null,
        Jobs =
        [
            .. instance.Jobs.Select(job =>
                job with { Processing = new(each: job.Processing.Values.Select(time => time == 0 ? 1 : time)) }),
        ],
        Machines =
        [
            .. instance.Machines.Select(machine => machine with
            {
                Breaks = machine.Breaks?.Length > 0 ? machine.Breaks : null,
                Unavailable = [.. machine.Unavailable.Where(period => period.To > period.From)],
            }),
        ],
    };

    private static Instance Shop(string start, string unit, string machine, string job) => Samples.Json($$"""
        { 'shop': 'single', 'objectives': ['makespan'],
          'clock': { 'start': '{{start}}', 'unit': '{{unit}}', 'timeZone': 'Europe/Berlin' },
          'machines': [{ 'id': 'M', {{machine}} }], 'jobs': [{ 'id': 'J', {{job}} }] }
        """);

    private static decimal Value(Instance instance, Objective objective) => Samples.Value(instance, objective, new([[0]]));

    private static Operation Only(Instance instance) => new ResultTranslation(new Problem(instance)).ToOperations(new([[0]]))[0];

    private static string? Text(DateTimeOffset? date) => date?.ToString("yyyy-MM-dd'T'HH:mmzzz", CultureInfo.InvariantCulture);
}
