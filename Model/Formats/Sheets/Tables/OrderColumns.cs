namespace OrleansSched.Model.Sheets;

/// <summary>The columns that speak of a job as a whole, in any shop: its dates, its weight and the jobs before it.</summary>
internal static class OrderColumns
{
    public static Job Read(string id, Func<ColumnAliases, Field> at, Labels jobs) => new()
    {
        Id = id,
        Release = at(Columns.Release) is { IsNone: false } release ? release.Time() ?? 0 : 0,
        Due = at(Columns.Due) is { IsNone: false } due ? due.Time(isEnd: true) : null,
        Weight = at(Columns.Weight).Number() ?? 1,
        Deadline = at(Columns.Deadline) is { IsNone: false } deadline ? deadline.Time(isEnd: true) : null,
        After = [.. at(Columns.After).EachAmong(jobs, "job").Select(j => jobs.All[j])],
    };

    /// <summary>Says how the things are read that planners often mean otherwise.</summary>
    public static void NoteDoubts(Reading reading, Table table, Job[] jobs)
    {
        var weight = table.HeadingOf(Columns.Weight);
        if (ColumnAliases.Parse(weight.Cell.Text).Key is "priority" or "oncelik")
        {
            reading.Note(table.Sheet.Say(
                $"{weight.Quoted} is read as the weight: a higher number counts more. "
                + "If 1 is the most urgent, turn the numbers round."));
        }

        if (table.HeadingOf(Columns.Power).Cell.Text == "KW")
        {
            reading.Note(table.Sheet.Say("\"KW\" is read as the power. If it is the calendar week, rename it."));
        }

        if (SaysDeadline(Columns.Due) && !table.Has(Columns.Deadline))
        {
            reading.Note(table.Sheet.Say(
                $"{table.HeadingOf(Columns.Due).Quoted} is read as a due date, which a plan may miss. "
                + "If none may, head the column \"hard deadline\"."));
        }

        if (SaysDeadline(Columns.Deadline))
        {
            reading.Note(table.Sheet.Say(
                $"beside the due date, {table.HeadingOf(Columns.Deadline).Quoted} is read as a hard deadline, "
                + "which no plan misses."));
        }

        var isAnyDue = jobs.Any(job => job.Due is not null);
        NoteJobs(reading, table, "jobs without a due date are never late", jobs.Where(job => isAnyDue && job.Due is null));

        bool SaysDeadline(ColumnAliases column) =>
            ColumnAliases.Parse(table.HeadingOf(column).Cell.Text).KeyWithoutUnit == "deadline";
    }

    /// <summary>A note that lists the jobs it concerns, if there are any.</summary>
    public static void NoteJobs(Reading reading, Table table, string text, IEnumerable<Job> concerned)
    {
        if (concerned.Select(job => Spelling.Quote(job.Id)).ToList() is [_, ..] ids)
        {
            reading.Note(table.Sheet.Say($"{text}: {Spelling.Some(ids)}."));
        }
    }
}
