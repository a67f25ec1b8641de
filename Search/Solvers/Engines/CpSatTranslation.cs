using Google.OrTools.Sat;

namespace OrleansSched.Search.Solvers;

/// <summary>Writes a question as CP-SAT's message.</summary>
internal static class CpSatTranslation
{
    public static CpModel Of(Question question)
    {
        var model = question.Model;
        var translation = new CpModel();
        var proto = translation.Model;
        proto.Objective = new() { Vars = { question.Objective }, Coeffs = { 1 } };
        proto.Variables.AddRange(question.Most.Select(most => new IntegerVariableProto { Domain = { 0, most } }));
        proto.Constraints.AddRange(model.Rows.Select(Constraint));
        proto.Constraints.AddRange(model.Maxima.Select(maximum => new ConstraintProto
        {
            LinMax = new() { Target = Expression(maximum.Target), Exprs = { maximum.Options.Select(Expression) } },
        }));
        proto.Constraints.AddRange(model.Tours.Select(arcs => new ConstraintProto
        {
            Circuit = new()
            {
                Tails = { arcs.Select(arc => arc.From) },
                Heads = { arcs.Select(arc => arc.To) },
                Literals = { arcs.Select(arc => Literal(arc.IsUsed)) },
            },
        }));
        foreach (var intervals in model.Disjoint)
        {
            var indices = Add(proto, intervals);
            proto.Constraints.Add(new ConstraintProto { NoOverlap = new() { Intervals = { indices } } });
        }

        foreach (var (usages, capacity) in model.Cumulatives)
        {
            var cumulative = new CumulativeConstraintProto
            {
                Capacity = Expression(capacity),
                Intervals = { Add(proto, [.. usages.Select(usage => usage.Span)]) },
                Demands = { usages.Select(usage => Expression(usage.Units)) },
            };
            proto.Constraints.Add(new ConstraintProto { Cumulative = cumulative });
        }

        if (question.Hint.Count > 0)
        {
            proto.SolutionHint = new() { Vars = { question.Hint.Keys }, Values = { question.Hint.Values } };
        }

        return translation;
    }

    /// <summary>Returns the indices by which other constraints name the intervals.</summary>
    private static IEnumerable<int> Add(CpModelProto proto, Interval[] intervals)
    {
        var first = proto.Constraints.Count;
        proto.Constraints.AddRange(intervals.Select(Constraint));
        return Enumerable.Range(first, intervals.Length);
    }

    private static ConstraintProto Constraint(Row row)
    {
        var (sum, isEquality) = row.Relation;
        return new()
        {
            EnforcementLiteral = { row.Conditions.Select(Literal) },
            Linear = new()
            {
                Vars = { sum.Terms.Select(term => term.Variable) },
                Coeffs = { sum.Terms.Select(term => term.Coefficient) },
                Domain = { isEquality ? -sum.Constant : long.MinValue, -sum.Constant },
            },
        };
    }

    private static ConstraintProto Constraint(Interval interval) => new()
    {
        EnforcementLiteral = { interval.IsPresent.Terms.Length == 0 ? [] : new[] { Literal(interval.IsPresent) } },
        Interval = new()
        {
            Start = Expression(interval.Begin),
            Size = Expression(interval.Length),
            End = Expression(interval.End),
        },
    };

    private static LinearExpressionProto Expression(Linear value) => new()
    {
        Vars = { value.Terms.Select(term => term.Variable) },
        Coeffs = { value.Terms.Select(term => term.Coefficient) },
        Offset = value.Constant,
    };

    private static int Literal(Linear condition) => condition.Constant == 0 ? condition.Variable : ~condition.Variable;
}
