namespace OrleansSched.Model.Sheets;

/// <summary>The machines, and the named groups of them by which a step or a calendar row can mean several.</summary>
internal sealed class WorkCentres(Labels machines)
{
    private const string What = "machine or work centre";

    /// <summary>By place in <see cref="Names"/>: the machines that the name stands for.</summary>
    private readonly List<SortedSet<int>> members = [.. machines.All.Select((_, m) => new SortedSet<int> { m })];

    public Labels Machines => machines;

    /// <summary>The machines, and then the work centres.</summary>
    public Labels Names { get; } = new(machines.All);

    /// <summary>The machines that a table of steps names, for a shop that comes without a list of them.</summary>
    public static WorkCentres NamedIn(Table steps)
    {
        var machines = new Labels([]);
        var pairs = new List<(Field Centre, string Machine)>();
        var rows = steps.Rows();
        foreach (var row in rows)
        {
            var centre = steps.At(row, Columns.WorkCentre);
            foreach (var machine in Introduce(steps.At(row, Columns.Machine), machines))
            {
                pairs.Add((centre, machine));
            }
        }

        // A work centre for which no row names a machine is one machine.
        var divided = new Labels(pairs.Select(pair => pair.Centre.Cell.Text));
        foreach (var centre in rows.Select(row => steps.At(row, Columns.WorkCentre)))
        {
            if (divided.Find(centre.Cell.Text) is null)
            {
                _ = Introduce(centre, machines);
            }
        }

        foreach (var name in MachineColumns.MachinesNamedIn(steps).Where(name => machines.Find(name) is null))
        {
            machines.Add(name);
        }

        var centres = new WorkCentres(machines);
        foreach (var (centre, machine) in pairs)
        {
            centres.Join(centre, machines.Find(machine)!.Value);
        }

        return centres;
    }

    /// <summary>Puts a machine into the work centres that a cell lists.</summary>
    public void Join(Field field, int machine)
    {
        foreach (var name in field.Items(null).Select(item => field.WithName(item).Name()).OfType<string>())
        {
            var centre = Names.Find(name) ?? members.Count;
            if (centre == members.Count)
            {
                var count = centre + 1 - machines.All.Count;
                Limits.Check(count, Limits.Machines, "work centres", "Remove those that no step names.");
                Names.Add(name);
                members.Add([machine]);
            }
            else if (centre >= machines.All.Count)
            {
                members[centre].Add(machine);
            }
            else if (centre != machine)
            {
                field.Fault($"{Spelling.Quote(name)} is also a machine, so it could mean either. Rename one.", $"both {name}");
            }
        }
    }

    /// <summary>The machines that a cell means.</summary>
    public List<int> Read(Field field) =>
        [.. field.EachAmong(Names, What).Distinct().SelectMany(name => members[name]).Distinct()];

    /// <summary>The machines of one name; null if it is not known.</summary>
    public IReadOnlySet<int>? Find(string name) => Names.Find(name) is { } index ? members[index] : null;

    /// <summary>The work centres that a machine belongs to.</summary>
    public string[] Of(int machine) =>
        [.. Names.All.Where((_, index) => index >= machines.All.Count && members[index].Contains(machine))];

    private static List<string> Introduce(Field field, Labels machines)
    {
        List<string> names = [.. field.Items(null).Select(item => field.WithName(item).Name()).OfType<string>()];
        foreach (var name in names.Where(name => machines.Find(name) is null))
        {
            if (name.Contains(',') || name.Contains(" or ", StringComparison.OrdinalIgnoreCase))
            {
                field.Fault(
                    $"{Spelling.Quote(name)} is ambiguous: one machine or several. Put semicolons between several, "
                    + "or list the machines in a sheet \"Machines\".",
                    "one or several");
            }

            machines.Add(name);
            Limits.CheckShop(0, machines.All.Count);
        }

        return names;
    }
}
