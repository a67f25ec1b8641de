namespace OrleansSched.Tests;

public class TimeAccountTests
{
    /// <summary>Bar is sawn 0–2. Shaft is sawn 2–7, cools, and is turned 10–14. Pump has it from 15, and ends at 18.</summary>
    private static readonly Instance Assembly = Samples.Json("""
        { 'shop': 'job', 'objectives': ['makespan'], 'machines': [{ 'id': 'Saw' }, { 'id': 'Lathe' }],
          'jobs': [{ 'id': 'Bar', 'steps': [{ 'processing': { 'Saw': 2 } }] },
                   { 'id': 'Shaft', 'due': 10, 'steps': [{ 'id': '10', 'processing': { 'Saw': 5 }, 'lag': 3 },
                                                         { 'id': '20', 'processing': { 'Lathe': 4 }, 'lag': 1 }] },
                   { 'id': 'Pump', 'due': 12, 'release': 4, 'after': ['Bar', 'Shaft'],
                     'steps': [{ 'processing': { 'Saw': 3 } }] }] }
        """);

    private static readonly Schedule AssemblyOrder = new([[0, 1, 2], [1]]) { Steps = [[0, 0, 0], [1]] };

    /// <summary>A has the setter 0–5 on M1. So on M2, B is set up 5–8 and ends at 10, and C ends at 11.</summary>
    private static readonly Instance OneSetter = Samples.Json("""
        { 'shop': 'parallel', 'objectives': ['makespan'], 'resources': [{ 'id': 'Crane' }, { 'id': 'Setter' }],
          'machines': [{ 'id': 'M1', 'needs': [{ 'resource': 'Setter', 'during': 'setup' }] },
                       { 'id': 'M2', 'needs': [{ 'resource': 'Crane' }, { 'resource': 'Setter', 'during': 'setup' }] }],
          'jobs': [{ 'id': 'A', 'processing': 1, 'setup': 5 }, { 'id': 'B', 'processing': 2, 'setup': 3, 'due': 5 },
                   { 'id': 'C', 'processing': 1, 'due': 1 }] }
        """);

    [Fact]
    public void A_routed_job_is_told_its_lags_and_the_step_at_which_it_queued()
    {
        var shaft = Review(Assembly, AssemblyOrder).LateJobs.Single(job => job.Job == "Shaft");
        Assert.Equal("Processing 9, Queue 2, Lags 3", Parts(shaft));
        Assert.Equal("lag after step 10: 3, step 10 on Saw: 2", Delays(shaft));
    }

    [Fact]
    public void An_assembly_is_told_the_part_that_came_last_and_the_bottleneck_is_where_that_was_held_up()
    {
        var jobs = Assembly.Jobs;
        var review = Review(Assembly with { Jobs = [jobs[0], jobs[1] with { Due = null }, jobs[2]] }, AssemblyOrder);
        var pump = Assert.Single(review.LateJobs);
        Assert.Equal("Processing 3, OtherJobs 11", Parts(pump));
        Assert.Equal("job Shaft: 11", Delays(pump));
        Assert.Equal(new(DelayKind.Machine, "Saw", 2), review.Bottleneck);
    }

    [Fact]
    public void A_wait_for_a_resource_is_charged_to_the_job_and_to_those_behind_it()
    {
        var review = Review(OneSetter, new([[0], [1, 2]], Starts: [[5], [8, 10]]));
        Assert.Equal(
            ["Processing 1, Queue 2, Changeovers 3, Resources 5", "Processing 2, Changeovers 3, Resources 5"],
            review.LateJobs.Select(Parts));
        Assert.Equal("resource Setter: 5, machine M2: 3", Delays(review.LateJobs[1]));
        Assert.Equal(new(DelayKind.Resource, "Setter", 10), review.Bottleneck);
    }

    [Fact]
    public void A_wait_on_purpose_is_not_blamed_on_a_resource_that_is_free()
    {
        var review = Review(OneSetter with { Waiting = true }, new([[0], [1, 2]], Starts: [[5], [12, 14]]));
        Assert.Equal("Processing 2, Changeovers 3, Held 4, Resources 5", Parts(review.LateJobs[1]));
    }

    [Theory]
    [InlineData(true, 0, "Processing 4, Breaks 1, Resources 3")]
    [InlineData(false, 6, "Processing 4, Breaks 1, BeforeBreaks 3, Resources 2")]
    public void A_closed_resource_is_charged_only_with_time_that_the_machine_allows(bool canPause, long start, string parts)
    {
        var shop = Samples.Json("""
            { 'shop': 'single', 'objectives': ['makespan'], 'resources': [{ 'id': 'Operator', 'unavailable': [[2, 6]] }],
              'machines': [{ 'id': 'M', 'unavailable': [[3, 4]], 'needs': [{ 'resource': 'Operator' }] }],
              'jobs': [{ 'id': 'A', 'processing': 4, 'due': 0 }] }
            """);
        var review = Review(shop with { Jobs = [shop.Jobs[0] with { CanPause = canPause }] }, new([[0]], Starts: [[start]]));
        Assert.Equal(parts, Parts(review.LateJobs[0]));
    }

    [Fact]
    public void The_parts_and_the_delays_add_up_to_the_time_from_release_to_end_in_every_graph_shop()
    {
        var seen = new Dictionary<TimeUse, int>();
        for (var seed = 0; seed < 400; seed++)
        {
            var (problem, witness) = RandomGraphShops.WithWitness(seed, mostOperations: 16, adjust: DueAtOnce);
            var instance = problem.Instance;
            var review = Review(instance, witness);
            foreach (var job in review.LateJobs)
            {
                var own = review.Plan.Schedule.Where(operation => operation.Job == job.Job).ToList();
                var steps = instance.Jobs.Single(each => each.Id == job.Job).Steps ?? [];
                var beforePlan = Math.Max(0, -job.Release);
                Assert.Equal(own.Max(operation => operation.End), job.End);
                Assert.Equal(job.End - job.Release, job.Time.Values.Sum(), 15);
                Assert.Equal(own.Sum(ProcessingTime), job.Time[TimeUse.Processing], 15);
                Assert.Equal(steps.SkipLast(1).Sum(step => step.Lag), job.Time[TimeUse.Lags], 15);
                Assert.Equal(job.End - job.Release - beforePlan - own.Sum(ProcessingTime), job.Delays.Sum(each => each.Time), 15);
                Assert.DoesNotContain(job.Time.Values, time => time < 0);
                Assert.True(instance.Waiting || problem.Shop.HasPinnedStarts || job.Time[TimeUse.Held] == 0, $"seed {seed}");
                foreach (var use in job.Time.Keys.Where(use => job.Time[use] > 0))
                {
                    seen[use] = seen.GetValueOrDefault(use) + 1;
                }
            }
        }

        Assert.All(Enum.GetValues<TimeUse>(), use => Assert.InRange(seen.GetValueOrDefault(use), 10, int.MaxValue));

        static Instance DueAtOnce(Instance shop) => shop with { Jobs = [.. shop.Jobs.Select(job => job with { Due = 0 })] };

        static decimal ProcessingTime(Operation operation) => operation.End - operation.Start
            - operation.Pauses.Where(pause => pause.From >= operation.Start).Sum(pause => pause.To - pause.From);
    }

    private static ScheduleReview Review(Instance instance, Schedule schedule)
    {
        var problem = new Problem(instance);
        return ScheduleReview.OfEntry(instance, new ResultTranslation(problem).ToResult("test", [problem.Evaluate(schedule)]), 0);
    }

    private static string Parts(LateJob job) =>
        string.Join(", ", job.Time.Where(part => part.Value > 0).Select(part => $"{part.Key} {part.Value}"));

    private static string Delays(LateJob job) =>
        string.Join(", ", job.Delays.Select(delay => $"{delay.Describe()}: {delay.Time}"));
}
