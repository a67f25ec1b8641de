namespace OrleansSched.Search.Solvers;

/// <summary>A variable from 0 to <paramref name="Most"/>. Unless it is whole, a MILP solver may treat it as continuous.</summary>
internal readonly record struct Variable(string Name, long Most, bool IsWhole);

/// <summary>A relation that must hold whenever all its conditions do.</summary>
internal readonly record struct Row(Relation Relation, Linear[] Conditions);

/// <summary>A step of a tour. An arc from a node to itself leaves that node out.</summary>
internal readonly record struct Arc(int From, int To, Linear IsUsed);

/// <summary>A stretch of time that may be absent. Each of its parts has one variable at most.</summary>
internal readonly record struct Interval(Linear Begin, Linear Length, Linear End, Linear IsPresent);

/// <summary>Some units of a resource, held during an interval that is longer than 0 if it is present.</summary>
internal readonly record struct Usage(Interval Span, int Units);

/// <summary>The model has outgrown its limit.</summary>
internal sealed class ModelTooLargeException : Exception;

/// <summary>
/// Constraints over whole numbers, tied to no solver. CP-SAT takes all of them as they are. A linear model, which is for MILP
/// solvers and files, turns each into plain rows as it is added.
/// </summary>
/// <param name="isLinear">Whether to keep to rows without conditions.</param>
/// <param name="mostTerms">The size beyond which it throws <see cref="ModelTooLargeException"/>, before memory runs out.</param>
internal sealed class IntegerModel(bool isLinear, long mostTerms)
{
    /// <summary>Sums up to here are exact in a double, which is how solvers report them.</summary>
    private const long ExactLimit = 1L << 52;

    /// <summary>A variable takes about as much of a solver's memory as this many terms.</summary>
    private const int TermsPerVariable = 2;

    /// <summary>An interval's beginning, length, end and presence.</summary>
    private const int TermsPerInterval = 4;

    private readonly List<Variable> variables = [];
    private readonly List<Row> rows = [];
    private readonly List<(Linear Target, Linear[] Options)> maxima = [];
    private readonly List<Arc[]> tours = [];
    private readonly List<Interval[]> disjoint = [];
    private readonly List<(Usage[] Usages, int Capacity)> cumulatives = [];
    private long domains;

    public bool IsLinear => isLinear;

    public IReadOnlyList<Variable> Variables => variables;

    public IReadOnlyList<Row> Rows => rows;

    public IReadOnlyList<(Linear Target, Linear[] Options)> Maxima => maxima;

    public IReadOnlyList<Arc[]> Tours => tours;

    public IReadOnlyList<Interval[]> Disjoint => disjoint;

    public IReadOnlyList<(Usage[] Usages, int Capacity)> Cumulatives => cumulatives;

    public long Terms { get; private set; }

    public Linear Flag(string name) => Number(name, 1, isWhole: true);

    public Linear Number(string name, long most, bool isWhole = false)
    {
        // CP-SAT rejects a model whose domains do not add up within 64 bits.
        domains = checked(domains + (4 * most));
        Grow(TermsPerVariable, most);
        variables.Add(new(name, most, isWhole));
        return new([(variables.Count - 1, 1)], 0);
    }

    /// <summary>A variable that equals an expression which is never negative, nor above <paramref name="most"/>.</summary>
    public Linear Define(string name, Linear value, long most = long.MaxValue, bool isWhole = false)
    {
        var variable = Number(name, Math.Min(most, Most(value)), isWhole);
        Require(variable.Is(value));
        return variable;
    }

    /// <summary>Conditions of which exactly one holds if <paramref name="when"/> does, and none otherwise.</summary>
    public Linear[] Choice(string name, int count, Linear when)
    {
        if (count == 1)
        {
            return [when];
        }

        Linear[] flags = [.. Enumerable.Range(1, count).Select(option => Flag($"{name}_{option}"))];
        Require(Linear.Sum(flags).Is(when));
        return flags;
    }

    /// <summary>An expression that is always 0 or 1, in the form of a condition.</summary>
    public Linear AsCondition(string name, Linear value)
    {
        var merged = value.Merged();
        return merged is { Terms: [] } or { Terms: [(_, 1)], Constant: 0 } or { Terms: [(_, -1)], Constant: 1 }
            ? merged
            : Define(name, merged, most: 1, isWhole: true);
    }

    /// <summary>A condition that holds just if an expression, which is never negative, is above 0.</summary>
    public Linear IsPositive(string name, Linear value)
    {
        if (Most(value) == 0)
        {
            return 0;
        }

        var flag = Flag(name);
        Require(value >= flag);
        Require(value <= 0, !flag);
        return flag;
    }

    public long Most(Linear value) =>
        checked(value.Constant + value.Terms.Sum(term => checked(Math.Max(0, term.Coefficient) * variables[term.Variable].Most)));

    public void Require(Relation relation, params Linear[] conditions)
    {
        if (relation.IsAlwaysTrue || conditions.Any(condition => Most(condition) == 0))
        {
            return;
        }

        conditions = Array.FindAll(conditions, condition => condition.Terms.Length > 0);
        var expression = relation.Expression;
        if (!isLinear || conditions.Length == 0)
        {
            var reach = checked(Most(expression) + Most(-1 * expression) + Math.Abs(expression.Constant));
            Grow(expression.Terms.Length + conditions.Length, reach);
            rows.Add(new(relation, conditions));
            return;
        }

        var unmet = Linear.Sum(conditions.Select(condition => !condition));
        foreach (var side in relation.IsEquality ? [expression, -1 * expression] : new[] { expression })
        {
            var bigM = Most(side);
            if (bigM > 0)
            {
                Require(side <= bigM * unmet);
            }
        }
    }

    /// <summary>Makes a variable equal to the greatest of the options.</summary>
    public void RequireMaximum(Linear target, params Linear[] options)
    {
        if (!isLinear)
        {
            Grow(options.Sum(option => option.Terms.Length), options.Max(Most));
            maxima.Add((target, [.. options.Select(option => option.Merged())]));
            return;
        }

        var isGreatest = Choice($"pin_{variables[target.Variable].Name}", options.Length, 1);
        foreach (var (option, condition) in options.Zip(isGreatest))
        {
            Require(target >= option);
            Require(target <= option, condition);
        }
    }

    /// <summary>The used arcs form one tour through node 0, unless every node is left out.</summary>
    public void RequireTour(string name, Arc[] arcs)
    {
        if (!isLinear)
        {
            Grow(arcs.Length, 0);
            tours.Add(arcs);
            return;
        }

        foreach (var atNode in arcs.GroupBy(arc => arc.From).Concat(arcs.GroupBy(arc => arc.To)))
        {
            Require(Linear.Sum(atNode.Select(arc => arc.IsUsed)).Is(1));
        }

        // Ranks rule out subtours (Miller, Tucker and Zemlin). Times alone would not, where blocks have no length.
        int[] nodes = [.. arcs.Select(arc => arc.To).Where(node => node > 0).Distinct()];
        var ranks = nodes.ToDictionary(node => node, node => Number($"{name}_{node}", nodes.Length - 1));
        foreach (var arc in arcs.Where(arc => arc.From > 0 && arc.To > 0 && arc.From != arc.To))
        {
            Require(ranks[arc.To] >= ranks[arc.From] + 1, arc.IsUsed);
        }
    }

    /// <summary>
    /// No two of the intervals overlap. A linear model leaves this out, and must keep them apart by other rows.
    /// </summary>
    public void NoteDisjoint(Interval[] intervals)
    {
        if (!isLinear)
        {
            Grow(TermsPerInterval * intervals.Length, 0);
            disjoint.Add(intervals);
        }
    }

    /// <summary>
    /// At no time are more units held than a capacity. In a linear model the beginnings must be whole variables.
    /// </summary>
    public void RequireCapacity(string name, Usage[] usages, int capacity)
    {
        if (!isLinear)
        {
            Grow((TermsPerInterval + 1) * usages.Length, 0);
            cumulatives.Add((usages, capacity));
            return;
        }

        // The use is greatest when some interval begins. Each other one is then absent, still to come, over, or counted.
        foreach (var (i, (span, units)) in usages.Index())
        {
            List<Linear> held = [units];
            foreach (var (j, other) in usages.Index().Where(each => each.Index != i))
            {
                var state = Choice($"{name}_{i + 1}_{j + 1}", 3, other.Span.IsPresent);
                Require(other.Span.Begin >= span.Begin + 1, state[0]);
                Require(other.Span.End <= span.Begin, state[1]);
                held.Add(other.Units * state[2]);
            }

            Require(Linear.Sum(held) <= capacity, span.IsPresent);
        }
    }

    /// <summary>Counts terms towards the limit, and checks the greatest magnitude that they can reach.</summary>
    private void Grow(long terms, long reach)
    {
        Terms += terms;
        if (Terms > mostTerms)
        {
            throw new ModelTooLargeException();
        }

        if (reach > ExactLimit)
        {
            throw new OverflowException();
        }
    }
}
