namespace OrleansSched.Tests;

/// <summary>Holds the evaluator to <see cref="TickByTick"/>.</summary>
internal sealed class OracleCheck(Problem problem, int seed)
{
    private readonly TickByTick oracle = new(problem.Instance, problem.TicksPerUnit);

    /// <summary>Asserts that both refuse a schedule, or that both give it the same times, pauses and values.</summary>
    public (List<TickBlock> Blocks, BrokenRule? Fault) Agree(Schedule schedule)
    {
        var (blocks, fault) = oracle.Run(schedule);
        var refusal = Record.Exception(() => problem.Evaluate(schedule));
        Assert.True(
            fault is null ? refusal is null : refusal is ScheduleException,
            $"seed {seed}: the oracle finds '{fault}', and the evaluator '{refusal?.Message}'");
        if (fault is null)
        {
            Assert.Equal(blocks.Select(Describe), new ResultTranslation(problem).ToOperations(schedule).Select(Describe));
            var values = problem.Evaluate(schedule).Values;
            var expected = new TickObjectives(blocks, oracle.Calendars, problem.TicksPerUnit);
            Assert.All(
                problem.Instance.Objectives,
                (objective, k) => Assert.Equal(expected.Of(objective), (double)problem.ToValue(k, values[k]), 1e-6));
        }

        return (blocks, fault);
    }

    private string Describe(TickBlock block) => Describe(
        block.Job.Id,
        block.Machine.Id,
        [block.Begin, block.Start, block.End, .. block.Pauses.SelectMany(pause => new[] { pause.From, pause.To })]);

    private string Describe(Operation operation)
    {
        decimal[] times =
            [operation.SetupStart, operation.Start, operation.End, .. operation.Pauses.SelectMany(p => new[] { p.From, p.To })];
        return Describe(operation.Job, operation.Machine, times.Select(time => (long)Math.Round(time * problem.TicksPerUnit)));
    }

    private string Describe(string job, string machine, IEnumerable<long> ticks) =>
        $"seed {seed}, {job} on {machine}: {string.Join(' ', ticks)}";
}
