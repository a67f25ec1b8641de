namespace OrleansSched.Model;

/// <summary>The pieces that several benchmark layouts share.</summary>
internal static class BenchmarkParts
{
    public static (int Jobs, int Machines) Sizes(Words text)
    {
        var jobs = text.Size("the number of jobs");
        var machines = text.Size("the number of machines");
        text.ExpectRoomFor((long)jobs * machines);
        Limits.CheckShop(jobs, machines);
        return (jobs, machines);
    }

    /// <summary>Jobs J1…Jn with the times that <paramref name="times"/> gives for each in turn.</summary>
    public static Job[] Jobs(int count, Func<int, IEnumerable<decimal>> times) =>
        [
            .. Enumerable.Range(0, count)
            .Select(j => new Job { Id = $"J{j + 1}", Processing = new(each: times(j).Cast<decimal?>()) }),
        ];

    /// <summary>Machines M1…Mm with the tables that <paramref name="setup"/> gives for each in turn.</summary>
    public static Machine[] Machines(int count, Func<int, SetupTable>? setup = null) =>
        [.. Enumerable.Range(0, count).Select(m => new Machine { Id = $"M{m + 1}", Setup = setup?.Invoke(m) })];

    /// <summary>
    /// One machine, and jobs from n times, n weights and n due dates, each list after whatever <paramref name="before"/> skips.
    /// </summary>
    public static Instance WeightedTardiness(Words text, int jobs, Action<string>? before = null)
    {
        Limits.CheckShop(jobs, 1);
        var times = List("Process Times:", "a processing time");
        var weights = List("Weights:", "a weight");
        var dues = List("Duedates:", "a due date");
        return new Instance
        {
            Shop = ShopKind.Single,
            Objectives = [Objective.WeightedTardiness],
            Machines = Machines(1),
            Jobs =
            [
                .. times.Select(
                    (time, j) => new Job { Id = $"J{j + 1}", Processing = new(time), Weight = weights[j], Due = dues[j] }),
            ],
        };

        decimal[] List(string title, string what)
        {
            before?.Invoke(title);
            return text.Numbers(jobs, what);
        }
    }

    /// <summary>A row of (machine, time) pairs for each job, with machines counted from 0.</summary>
    public static Job[] JobsFromPairs(Words text, int jobs, int machines, Action? onOtherOrder = null) => Jobs(jobs, _ =>
    {
        var times = new decimal?[machines];
        for (var pair = 0; pair < machines; pair++)
        {
            var machine = text.Whole("a machine's number", 0, machines - 1);
            if (machine != pair)
            {
                onOtherOrder?.Invoke();
            }

            times[machine] = times[machine] is null
                ? text.Number("a processing time")
                : throw text.Fault($"machine {machine} stands twice in one job's row.");
        }

        return times.Select(time => time!.Value);
    });

    /// <summary>The tables that follow <c>SSD</c>, each titled <c>M0</c>, <c>M1</c>….</summary>
    public static Machine[] MachinesFromTitledTables(Words text, int jobs, int machines) => Machines(machines, m =>
    {
        text.Expect($"M{m}");
        return Table(text, jobs, machines, (_, _) => text.Number("a setup time"));
    });

    /// <summary>The table of one of the <paramref name="machines"/>.</summary>
    public static SetupTable Table(Words text, int jobs, int machines, Func<int, int, decimal> entry)
    {
        Limits.CheckSetups((long)jobs * jobs * machines);
        text.ExpectRoomFor((long)jobs * jobs);
        try
        {
            return SetupTable.Create(jobs, entry);
        }
        catch (OverflowException)
        {
            throw text.Fault($"a setup time is too large, or has too many decimals. Round it.");
        }
    }

    /// <summary>
    /// Ruiz's flow-shop layout: sizes, pairs, then perhaps <c>SSD</c> with setups and <c>Reldue</c> with due dates.
    /// </summary>
    public static Instance RuizFlowShop(Words text)
    {
        var (n, m) = Sizes(text);
        var isReordered = false;
        var jobs = JobsFromPairs(text, n, m, () => isReordered = true);
        var machines = text.Take("SSD") ? MachinesFromTitledTables(text, n, m) : Machines(m);
        var isDated = text.Take("Reldue");
        if (isReordered && !isDated && machines[0].Setup is null)
        {
            // The public job shops have this very layout.
            throw new InputException(
                $"the jobs visit the machines in different orders, as in a job shop. Give --format {JobShopFormat.FormatName}.");
        }

        return new Instance
        {
            Shop = ShopKind.Flow,
            Objectives = isDated ? [Objective.Makespan, Objective.TotalTardiness] : [Objective.Makespan],
            Machines = machines,
            Jobs = isDated ? [.. jobs.Select(job => Dated(job, text.Numbers(4, "a row of \"-1 due -1 weight\"")))] : jobs,
        };

        // A row is release, due date, earliness weight and tardiness weight, with -1 for "none".
        static Job Dated(Job job, decimal[] row) =>
            job with
            {
                Release = row[0] == -1 ? 0 : row[0],
                Due = row[1] == -1 ? null : row[1],
                Weight = row[3] == -1 ? 1 : row[3],
            };
    }
}
