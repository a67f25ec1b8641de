namespace OrleansSched.Model;

/// <summary>
/// Random instances by the recipes of five papers, and routed plants. The same arguments give the same instance on every
/// platform. An argument that is out of range raises an <see cref="InputException"/>.
/// </summary>
public static class Generators
{
    /// <summary>Bektur: one machine with setups and four speeds; tardy jobs against energy.</summary>
    /// <param name="jobs">n; the paper has 10 to 100.</param>
    /// <param name="tau">τ, the tightness of the due dates; 0.3 or 0.7.</param>
    /// <param name="range">R, their spread; 0.2 or 0.8.</param>
    /// <param name="seed">Chooses the instance.</param>
    public static Instance Speed(int jobs, double tau = 0.3, double range = 0.2, long seed = 1)
    {
        CheckSize(jobs, 1);
        CheckDueDateFactors(tau, range);
        var draws = new Draws(seed);
        decimal[] speeds = [0.75m, 1, 1.25m, 1.5m];
        var loads = draws.Row(jobs, 5, 50);
        var setups = draws.Setups(jobs, 3, 15);
        var all = Enumerable.Range(0, jobs);
        var leastSetups = all.Sum(to => all.Where(from => from != to).Min(from => (long?)setups.Units[(from * jobs) + to]) ?? 0);
        var makespan = (double)(loads.Sum() / speeds[^1]) + leastSetups;
        var meanDue = (1 - tau) * makespan;
        return new Instance
        {
            Name = Name($"speed-{jobs}-t{tau}-r{range}-s{seed}"),
            Shop = ShopKind.Single,
            Objectives = [Objective.TardyJobs, Objective.Energy],
            Machines = [new Machine { Id = "M1", Speeds = speeds, Setup = setups }],
            Jobs = [.. loads.Select((load, j) =>
                NewJob(j, load) with { Due = Due(), Power = Power(draws.Between(4, 18) * load) })],
        };

        long Due() => draws.Share() < tau
            ? draws.Rounded(meanDue * (1 - range), meanDue)
            : draws.Rounded(meanDue, meanDue + ((makespan - meanDue) * range));

        OneOrEach<OneOrEach<decimal>?> Power(decimal atUnitSpeed) =>
            new(value: new(each: speeds.Select(speed => Math.Round(atUnitSpeed * speed * speed, MidpointRounding.AwayFromZero))));
    }

    /// <summary>Tarakçı, Zaim and Öztaş: one machine that idles or switches off; total tardiness against energy.</summary>
    /// <param name="jobs">n; the paper has 5 to 8.</param>
    /// <param name="seed">Chooses the instance.</param>
    public static Instance Power(int jobs, long seed = 1)
    {
        const int LongestSetup = 5;
        CheckSize(jobs, 1);
        var draws = new Draws(seed);

        // With more jobs than the paper has, the machine would never idle if releases ended where the paper's do.
        const int PapersJobs = 8, PapersLastRelease = 50, SpanForEachJob = 7;
        var times = draws.Row(jobs, 1, 10);
        var releases = draws.Row(jobs, 0, jobs <= PapersJobs ? PapersLastRelease : SpanForEachJob * jobs);
        var slack = (long)(4 * times.Average());
        var machine = NewMachine(0, jobs, draws, 1, LongestSetup);
        return new Instance
        {
            Name = Name($"power-{jobs}-s{seed}"),
            Shop = ShopKind.Single,
            Objectives = [Objective.TotalTardiness, Objective.Energy],
            Machines = [machine with { Power = new MachinePower { Setup = 20, Idle = 10 }, Shutdown = new Shutdown(1, 30) }],
            Jobs = [.. times.Select((time, j) => NewJob(j, time) with
            {
                Release = releases[j],
                Due = releases[j] + time + LongestSetup + draws.Between(0, slack),
            })],
        };
    }

    /// <summary>Özçelik and Saraç: unrelated parallel machines with setups and periodic breaks; makespan.</summary>
    /// <param name="jobs">n; the paper has 10 to 200.</param>
    /// <param name="machines">m; 2 to 7.</param>
    /// <param name="delta">Δ, which scales the time between two breaks; 1/3 or 1/4.</param>
    /// <param name="seed">Chooses the instance.</param>
    public static Instance Breaks(int jobs, int machines, double delta = 1.0 / 3, long seed = 1)
    {
        // With few jobs for each machine, the recipe's window could be too short for a job and its setup.
        const int LongestBlock = 120;
        CheckSize(jobs, machines);
        Check("--delta", delta, 0.01, 100);
        var draws = new Draws(seed);
        return new Instance
        {
            Name = Name($"breaks-{jobs}x{machines}-d{delta:0.###}-s{seed}"),
            Shop = ShopKind.Parallel,
            Objectives = [Objective.Makespan],
            Machines = [.. Enumerable.Range(0, machines).Select(m =>
                NewMachine(m, jobs, draws, 5, 20) with { Breaks = Cycle() })],
            Jobs = [.. Enumerable.Range(0, jobs).Select(j => NewJob(j, draws.Row(machines, 20, 100)))],
        };

        Breaks Cycle() => new(
            Math.Max(LongestBlock, (long)Math.Round(draws.Between(120, 150) * delta * jobs / machines)),
            draws.Between(20, 30));
    }

    /// <summary>Güner and Altıparmak: one machine; the fewest tardy jobs, then the least maximum earliness.</summary>
    /// <param name="jobs">n; the paper has 10 to 250.</param>
    /// <param name="tau">τ, the tightness of the due dates; 0.2 to 0.8.</param>
    /// <param name="range">R, their spread; 0.2 to 0.8.</param>
    /// <param name="seed">Chooses the instance.</param>
    public static Instance Earliness(int jobs, double tau = 0.4, double range = 0.6, long seed = 1)
    {
        Check("--jobs", jobs, 1, Limits.Jobs);
        CheckDueDateFactors(tau, range);
        var draws = new Draws(seed);
        var times = draws.Row(jobs, 1, 10);
        var earliest = (double)times.Sum() * (1 - tau - (range / 2));
        var latest = (double)times.Sum() * (1 - tau + (range / 2));
        return new Instance
        {
            Name = Name($"earliness-{jobs}-t{tau}-r{range}-s{seed}"),
            Shop = ShopKind.Single,
            Objectives = [Objective.TardyJobs, Objective.MaxEarliness],
            Mode = Mode.Lexicographic,
            Machines = [new Machine { Id = "M1" }],
            Jobs = [.. times.Select((time, j) => NewJob(j, time) with { Due = draws.Rounded(earliest, latest) })],
        };
    }

    /// <summary>Saraç and Bilgiçer: a flow shop with setups on arrival; makespan, total tardiness and total earliness.</summary>
    /// <param name="jobs">n; the paper has 25 to 200.</param>
    /// <param name="machines">m; 10 to 50.</param>
    /// <param name="seed">Chooses the instance.</param>
    public static Instance Flow(int jobs, int machines, long seed = 1)
    {
        CheckSize(jobs, machines);
        var draws = new Draws(seed);
        Machine[] line = [.. Enumerable.Range(0, machines).Select(m => NewMachine(m, jobs, draws, 10, 150))];
        decimal[][] times = [.. Enumerable.Range(0, jobs).Select(_ => draws.Row(machines, 100, 990))];
        var allSetups = line.Sum(machine => machine.Setup!.Cells.Sum() + machine.InitialSetup!.Sum());
        var meanSetup = Math.Round(allSetups / ((long)machines * jobs * jobs));
        var span = (jobs - 1) * (double)times.Average(row => row.Average());
        return new Instance
        {
            Name = Name($"flow-{jobs}x{machines}-s{seed}"),
            Shop = ShopKind.Flow,
            Objectives = [Objective.Makespan, Objective.TotalTardiness, Objective.TotalEarliness],
            SetupTiming = SetupTiming.OnArrival,
            Machines = line,
            Jobs = [.. times.Select((row, j) => NewJob(j, row) with { Due = meanSetup + row.Sum() + draws.Rounded(0, span) })],
        };
    }

    /// <summary>
    /// A plant with routes through work centres, families, nights and weekends, shared setters, lags and assemblies; weighted
    /// tardiness against setup time.
    /// </summary>
    /// <param name="jobs">The orders, with up to six steps each.</param>
    /// <param name="machines">The machines, in work centres of up to three.</param>
    /// <param name="seed">Chooses the instance.</param>
    public static Instance Plant(int jobs, int machines, long seed = 1)
    {
        Check("--jobs", jobs, 1, Limits.Steps / PlantRecipe.MostSteps);
        Check("--machines", machines, 1, Limits.Machines);
        return new PlantRecipe(machines, new Draws(seed)).Make(jobs) with { Name = Name($"plant-{jobs}x{machines}-s{seed}") };
    }

    private static string Name(FormattableString name) => FormattableString.Invariant(name);

    private static Job NewJob(int index, params decimal[] times) => new()
    {
        Id = $"J{index + 1}",
        Processing = times is [var only] ? new(value: only) : new(each: times.Cast<decimal?>()),
    };

    private static Machine NewMachine(int index, int jobs, Draws draws, int leastSetup, int longestSetup) => new()
    {
        Id = $"M{index + 1}",
        InitialSetup = draws.Row(jobs, leastSetup, longestSetup),
        Setup = draws.Setups(jobs, leastSetup, longestSetup),
    };

    private static void CheckSize(int jobs, int machines)
    {
        Check("--jobs", jobs, 1, Limits.Jobs);
        Check("--machines", machines, 1, Limits.Machines);
        var setups = (long)jobs * jobs * machines;
        if (setups > Limits.SetupEntries)
        {
            throw InputException.At(
                "--jobs", $"that makes {setups:N0} setup times. Keep jobs² × machines within {Limits.SetupEntries:N0}.");
        }
    }

    private static void CheckDueDateFactors(double tau, double range)
    {
        Check("--tau", tau, 0, 1);
        Check("--range", range, 0, 1);
    }

    private static void Check(string option, double value, double least, double most)
    {
        if (!(value >= least && value <= most))
        {
            throw InputException.At(option, $"{value} is out of range. Give a number from {least} to {most}.");
        }
    }
}
