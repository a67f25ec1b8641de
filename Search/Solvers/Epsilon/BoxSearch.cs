using OrleansSched.Search.Core;

namespace OrleansSched.Search.Solvers;

/// <summary>
/// Solves a subproblem. It minimises one criterion within the limits of the others. If that gives a schedule in the box, it
/// minimises the rest in turn, so that the point is not weakly dominated. Each call of the solver is one step.
/// </summary>
internal sealed class BoxSearch(SearchContext context, EpsilonSettings settings, Subproblem subproblem) : Strategy
{
    /// <summary>Every solver takes a seed below this.</summary>
    private const int SeedLimit = 1 << 20;

    private readonly List<long[]> empty = [];

    // In a lexicographic order, the criteria before the first have boxes of their own.
    private readonly int[] order =
    [
        subproblem.Criterion,
        .. Enumerable.Range(0, context.Problem.Goal.SeeksFront ? subproblem.Criterion : 0),
        .. Enumerable.Range(0, subproblem.Box.Length).Skip(subproblem.Criterion + 1),
    ];

    private long[] limits = subproblem.Box;
    private int done;

    public override void Step(EpochBudget budget)
    {
        var ending = Minimise(order[done++], budget);
        if (ending == Ending.Finished && done < order.Length && !empty.Any(box => Boxes.Holds(box, subproblem.Box)))
        {
            if (budget.Progress < 1 && !budget.Cancellation.IsCancellationRequested)
            {
                return;
            }

            ending = Ending.Stopped;
        }

        Outcome = new(ProvesFront: false, new Findings(ending, empty).ToNumbers());
    }

    public override void Persist(StateSerializer serializer)
    {
        serializer.Sync(empty, serializer.Sync);
        serializer.Sync(ref limits);
        serializer.Sync(ref done);
    }

    /// <summary>Records what is empty, and sets the criterion's limit to its least value.</summary>
    private Ending Minimise(int criterion, EpochBudget budget)
    {
        var formulation = settings.Formulation;
        var known = Known(criterion);
        var box = Boxes.With(limits, criterion, known is null ? Boxes.Unlimited : Rank(known)[criterion]);
        var question = Ask(formulation, criterion, box, known, budget);
        if (budget.Cancellation.IsCancellationRequested || question.Time <= TimeSpan.Zero)
        {
            budget.Spend(1);
            return Ending.Stopped;
        }

        var answer = settings.Engine.Minimise(question, budget.Cancellation);
        var isStopped = budget.Cancellation.IsCancellationRequested || (budget.IsBounded && !answer.HasGivenUp);
        var unfinished = isStopped ? Ending.Stopped : Ending.Unreliable;
        budget.Spend(Math.Max(1, (isStopped && !answer.IsFinal ? question.Evaluations : null) ?? answer.Evaluations));
        if (answer is { IsFinal: true, Values: null } && known is null)
        {
            empty.Add(box);
            return Ending.Finished;
        }

        if (answer.Values is null)
        {
            return answer.IsFinal ? Ending.Unreliable : unfinished;
        }

        if (Decode(formulation, answer.Values) is not { } found)
        {
            return Ending.Unreliable;
        }

        context.Offer(found);
        var values = Rank(found);
        var isAsStated = formulation.Criteria.Zip(values).All(pair => pair.Second <= pair.First.ValueIn(answer.Values));
        if (!isAsStated || !Boxes.Holds(box, values) || answer.Bound > values[criterion])
        {
            return Ending.Unreliable;
        }

        empty.Add(Boxes.With(box, criterion, answer.Bound - 1));
        limits = Boxes.With(limits, criterion, answer.Bound);
        return answer.Bound == values[criterion] ? Ending.Finished : answer.IsFinal ? Ending.Unreliable : unfinished;
    }

    /// <summary>
    /// The best schedule at hand within the other limits. The solver starts from it and may find it again, which also
    /// exposes a solver that wrongly calls the subproblem infeasible.
    /// </summary>
    private Solution? Known(int criterion)
    {
        var others = Boxes.With(limits, criterion, Boxes.Unlimited);
        return context.Front.Solutions.Where(solution => Boxes.Holds(others, Rank(solution)))
            .MinBy(solution => Rank(solution)[criterion]);
    }

    private Question Ask(Formulation formulation, int criterion, long[] box, Solution? known, EpochBudget budget)
    {
        long[] most = [.. formulation.Model.Variables.Select(variable => variable.Most)];
        foreach (var (value, limit) in formulation.Criteria.Zip(box))
        {
            most[value.Variable] = Math.Min(most[value.Variable], limit);
        }

        var hint = known is null ? [] : formulation.Hint(known.Schedule).Where(pair => pair.Variable.Terms.Length > 0);
        return new Question(formulation.Model, formulation.Criteria[criterion].Variable, most)
        {
            Hint = hint.ToDictionary(pair => pair.Variable.Variable, pair => pair.Value),
            Workers = subproblem.Workers,
            Relaxation = ChooseRelaxation(formulation),
            Seed = context.Rng.Next(SeedLimit),
            Budget = budget.Budget,
            Evaluations = budget.Budget.Evaluations - budget.Evaluations,
        };
    }

    /// <summary>
    /// The knapsacks of on-time work bound a count of tardy jobs well, but only in the full relaxation. Otherwise the relaxation
    /// of a graph shop's disjunctions is too weak to pay: proofs are several times faster without it.
    /// </summary>
    private Relaxation ChooseRelaxation(Formulation formulation) =>
        context.Problem.Functions.Any(each => each is CompletionObjective { Deviation: Deviation.IsLate }) ? Relaxation.Full
        : context.Problem.Shop is LineShop || formulation.Model.IsLinear ? Relaxation.Default
        : Relaxation.None;

    /// <summary>Null if rounding has turned the solution into something that is no schedule.</summary>
    private Solution? Decode(Formulation formulation, long[] values)
    {
        try
        {
            return context.Problem.Evaluate(formulation.Read(values));
        }
        catch (ScheduleException)
        {
            return null;
        }
    }

    private long[] Rank(Solution solution) => Ranking.Of(context.Problem.Goal, solution);
}
