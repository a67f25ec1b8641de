namespace OrleansSched.Tests;

public class ScheduleReviewTests
{
    private static readonly Instance Press = Samples.Json("""
        { 'shop': 'single', 'objectives': ['totalTardiness', 'makespan'], 'waiting': true,
          'machines': [{ 'id': 'M', 'setup': [[0, 1, 1], [2, 0, 2], [1, 1, 0]], 'unavailable': [[10, 15]] }],
          'jobs': [{ 'id': 'A', 'processing': 4, 'release': 3, 'due': 30 }, { 'id': 'B', 'processing': 5, 'due': 20 },
                   { 'id': 'C', 'processing': 2, 'release': 1, 'due': 5 }] }
        """);

    private static readonly Instance Pair = Samples.Json("""
        { 'shop': 'parallel', 'objectives': ['makespan'], 'machines': [{ 'id': 'M1' }, { 'id': 'M2' }],
          'jobs': [{ 'id': 'A', 'processing': [4, 6] }, { 'id': 'B', 'processing': [3, 5] },
                   { 'id': 'C', 'processing': [2, null] }] }
        """);

    [Fact]
    public void A_late_job_is_told_where_its_time_went()
    {
        // A runs 3–7. B needs 6 with its setup, so it waits for the break and runs 15–21. C follows, 21–25.
        var review = ScheduleReview.OfOrder(Press, JobOrder.Parse("A,B,C", Press));
        Assert.Equal(["21 25"], Cases.Points(review.Plan));
        Assert.Equal([("C", 20m), ("B", 1m)], review.LateJobs.Select(job => (job.Job, job.Tardiness)));
        Assert.Equal("Processing 2, Queue 9, Changeovers 3, Breaks 5, BeforeBreaks 3, Starved 2", Parts(review.LateJobs[0]));
        Assert.Equal([new("B", 5), new("A", 4)], review.LateJobs[0].Behind);
    }

    [Fact]
    public void A_wait_on_purpose_is_told_from_the_other_standstills()
    {
        var problem = new Problem(Press);
        var held = problem.Evaluate(new Schedule([[2, 1, 0]], Starts: [[6, 16, 23]]));
        var review = ScheduleReview.OfEntry(Press, new ResultTranslation(problem).ToResult("test", [held]), 0);
        Assert.Equal("Processing 2, Held 5", Parts(review.LateJobs.Single(job => job.Job == "C")));
    }

    [Fact]
    public void The_parts_add_up_to_the_time_from_release_to_end_in_every_shop()
    {
        var problems = Enumerable.Range(0, 150).Select(seed => RandomInstances.Problem(seed, 12));
        var late = problems.Concat(Enumerable.Range(0, 40).Select(seed => RandomRealTime.Problem(seed, 10)))
            .Where(problem => problem.Shop is { HasOverlongBlocks: false, HasPinnedStarts: false })
            .Select(problem => problem.Instance)
            .SelectMany(instance => ScheduleReview.OfOrder(instance, JobOrder.ByDueDate(instance)).LateJobs).ToList();
        Assert.InRange(late.Count, 200, int.MaxValue);
        Assert.All(late, job => Assert.Equal(job.End - job.Release, job.Time.Values.Sum(), 20));
        Assert.All(late, job => Assert.Equal(0, job.Time[TimeUse.Held]));
        Assert.All(late, job => Assert.DoesNotContain(job.Time.Values, time => time < 0));
    }

    [Theory]
    [InlineData("B,C,A", null, "M1: C A | M2: B")]
    [InlineData("B,C", null, "M1: C A | M2: B")]
    [InlineData("B,C,A", "M2", "M1: B C | M2: A")]
    public void A_start_pin_without_a_machine_goes_to_the_listed_one_or_where_it_ends_first(
        string order, string? machine, string lines)
    {
        var shop = Pair with { Jobs = [Pair.Jobs[0] with { Pin = new(Start: 2) }, .. Pair.Jobs.Skip(1)] };
        var list = order.Split(',').Select(job => new PlannedJob(job, job == "A" ? machine : null)).ToList();
        var plan = ScheduleReview.OfOrder(shop, list).Plan.Schedule;
        Assert.Equal(
            lines.Split(" | "),
            plan.GroupBy(each => each.Machine, each => each.Job).Select(line => $"{line.Key}: {string.Join(' ', line)}"));
        Assert.Equal(2, plan.Single(operation => operation.Job == "A").Start);
    }

    [Fact]
    public void A_start_pin_without_a_machine_leaves_room_for_a_later_one()
    {
        // A would end first on M1, which is the only machine for C.
        var shop = Pair with
        {
            Jobs = [Pair.Jobs[0] with { Pin = new(Start: 0) }, Pair.Jobs[1], Pair.Jobs[2] with { Pin = new(Start: 3) }],
        };
        Assert.Equal([["B", "C"], ["A"]], ScheduleReview.OfOrder(shop, [new("B")]).Plan.Front[0].Sequences);
    }

    [Fact]
    public void A_job_runs_just_fast_enough_for_the_next_pin_or_for_its_working_period()
    {
        var shop = Samples.Json("""
            { 'shop': 'single', 'objectives': ['makespan'],
              'machines': [{ 'id': 'M', 'speeds': [4, 1, 2], 'breaks': { 'after': 10, 'length': 1 } }],
              'jobs': [{ 'id': 'A', 'processing': 4, 'pin': { 'start': 0 } },
                       { 'id': 'B', 'processing': 4, 'pin': { 'start': 2 } },
                       { 'id': 'C', 'processing': 2 }, { 'id': 'D', 'processing': 12 }] }
            """);
        var entry = ScheduleReview.OfOrder(shop, [new("C"), new("D")]).Plan.Front[0];
        Assert.Equal([2, 1, 1, 2], entry.Speeds![0]);
        Assert.Equal(17, entry.Objectives[Objective.Makespan]);
    }

    [Fact]
    public void An_order_is_compared_with_each_schedule_of_a_front()
    {
        // C runs 1–3, B 3–9, and A 15–21 after the break: nothing is late.
        var problem = new Problem(Press);
        var result = new ResultTranslation(problem).ToResult("test", [problem.Evaluate(new Schedule([[2, 1, 0]]))]);
        var rival = Assert.Single(ScheduleReview.OfOrder(Press, JobOrder.Parse("A,B,C", Press), result).Front);
        Assert.Equal(Standing.Better, rival.Standing);
        Assert.Equal([21, 4], Press.Objectives.Select(objective => rival.Savings[objective]));
        Assert.Equal(Standing.Same, ScheduleReview.OfOrder(Press, JobOrder.ByDueDate(Press), result).Front[0].Standing);
    }

    [Theory]
    [InlineData("A,B,C", "A C | B")]
    [InlineData("A\r\n B \r\n\r\nC\r\n", "A C | B")]
    [InlineData("A;M2\nB\nC;", "B C | A")]
    [InlineData("My plan\nMachine\tnote\tJOB\nM2\tx\tB\nM2\t\t\"A\"\n\t\tC", "C | B A")]
    public void A_job_goes_to_its_listed_machine_or_where_it_ends_first(string list, string expected) =>
        Assert.Equal(expected, Sequences(ScheduleReview.OfOrder(Pair, JobOrder.Parse(list, Pair))));

    [Fact]
    public void A_pinned_job_keeps_its_start_and_only_jobs_that_leave_it_room_go_before()
    {
        var instance = Press with { Jobs = [Press.Jobs[0] with { Pin = new(Start: 6) }, Press.Jobs[1], Press.Jobs[2]] };
        var review = ScheduleReview.OfOrder(instance, JobOrder.ByDueDate(instance));
        Assert.Equal("C A B", Sequences(review));
        Assert.Equal([1, 6, 16], review.Plan.Schedule.Select(operation => operation.Start));
    }

    [Theory]
    [InlineData("A,B,c", "entry 3: there is no job \"c\". Did you mean \"C\"?")]
    [InlineData("A,B,A", "entry 3: job \"A\" is entry 1 too")]
    [InlineData("B,A", "it lacks C.")]
    [InlineData("A\nB,M7\nC", "entry 2: there is no machine \"M7\"")]
    [InlineData("A\nB\nC,M2", "job \"C\" may not run on \"M2\". Use M1.")]
    [InlineData("A\n\"B,M1\nC", "line 2: a quotation mark")]
    public void A_faulty_list_is_refused_with_its_place(string list, string message) => Assert.Contains(
        message, Assert.Throws<InputException>(() => ScheduleReview.OfOrder(Pair, JobOrder.Parse(list, Pair))).Message);

    private static string Sequences(ScheduleReview review) =>
        string.Join(" | ", review.Plan.Front[0].Sequences.Select(jobs => string.Join(' ', jobs)));

    private static string Parts(LateJob job) =>
        string.Join(", ", job.Time.Where(part => part.Value > 0).Select(part => $"{part.Key} {part.Value}"));
}
