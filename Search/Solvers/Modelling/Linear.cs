namespace OrleansSched.Search.Solvers;

/// <summary>
/// A constant plus multiples of variables, in exact arithmetic. A condition is a 0-1 variable, one minus it, or 1.
/// </summary>
internal sealed class Linear((int Variable, long Coefficient)[] terms, long constant)
{
    /// <summary>A variable may stand here more than once, until <see cref="Merged"/>.</summary>
    public (int Variable, long Coefficient)[] Terms => terms;

    public long Constant => constant;

    /// <summary>The variable of an expression that has just one.</summary>
    public int Variable => terms.Single().Variable;

    public static implicit operator Linear(long value) => new([], value);

    public static Linear operator +(Linear a, Linear b) => new([.. a.Terms, .. b.Terms], checked(a.Constant + b.Constant));

    public static Linear operator -(Linear a, Linear b) => a + (-1 * b);

    public static Linear operator *(long factor, Linear a) => factor == 0
        ? 0
        : new Linear(Array.ConvertAll(a.Terms, t => (t.Variable, checked(t.Coefficient * factor))), checked(a.Constant * factor));

    public static Linear operator !(Linear condition) => 1 - condition;

    public static Relation operator <=(Linear a, Linear b) => new((a - b).Merged(), IsEquality: false);

    public static Relation operator >=(Linear a, Linear b) => b <= a;

    public static Linear Sum(IEnumerable<Linear> parts)
    {
        var all = parts.ToList();
        return new([.. all.SelectMany(part => part.Terms)], all.Sum(part => part.Constant));
    }

    public Relation Is(Linear other) => new((this - other).Merged(), IsEquality: true);

    /// <summary>The same value, with each variable once.</summary>
    public Linear Merged()
    {
        var sums = terms.AggregateBy(term => term.Variable, 0L, (sum, term) => checked(sum + term.Coefficient));
        return new([.. sums.Where(sum => sum.Value != 0).Select(sum => (sum.Key, sum.Value))], constant);
    }

    public long ValueIn(long[] values) => constant + terms.Sum(term => checked(term.Coefficient * values[term.Variable]));
}

/// <summary>States that an expression is at most 0, or exactly 0.</summary>
internal readonly record struct Relation(Linear Expression, bool IsEquality)
{
    public bool IsAlwaysTrue =>
        Expression.Terms.Length == 0 && (IsEquality ? Expression.Constant == 0 : Expression.Constant <= 0);
}
