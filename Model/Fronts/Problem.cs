using System.Buffers;

namespace OrleansSched.Model;

/// <summary>A checked instance in whole numbers, with the plain evaluator. It never changes, so threads can share it.</summary>
public sealed class Problem
{
    /// <summary>Checks and scales an instance.</summary>
    /// <exception cref="InputException">The instance is faulty.</exception>
    public Problem(Instance instance)
        : this(instance, ShopFeatures.None)
    {
    }

    /// <summary>A problem that declares more features than its instance has.</summary>
    internal Problem(Instance instance, ShopFeatures extraFeatures)
    {
        try
        {
            InstanceRules.Check(instance);
            var shop = new ScaledShop(instance, extraFeatures);
            Shop = LineShop.Of(shop) ?? shop;
            Functions = [.. instance.Objectives.Select(objective => ObjectiveFunctions.For(objective, Shop))];
        }
        catch (OverflowException)
        {
            var fault = Precision.TooFine(instance);
            throw instance.IsFromSheets ? PlannerWords.Retell(fault, instance) : fault;
        }
        catch (InputException fault) when (instance.IsFromSheets && fault.Place is not null)
        {
            throw PlannerWords.Retell(fault, instance);
        }

        Goal = new Goal(instance, Functions);
    }

    /// <summary>The instance in the user's units.</summary>
    public Instance Instance => Shop.Instance;

    /// <summary>How many ticks make one unit of the instance's time. <see cref="Schedule.Starts"/> are in ticks.</summary>
    public long TicksPerUnit => Shop.TimeScale;

    /// <summary>The shop in ticks.</summary>
    internal ScaledShop Shop { get; }

    /// <summary>The shop as independent lines, for those who have checked its features.</summary>
    /// <exception cref="InvalidCastException">Its lines are not independent.</exception>
    internal LineShop LineShop => (LineShop)Shop;

    /// <summary>The function of each objective, in the instance's order.</summary>
    internal IReadOnlyList<ObjectiveFunction> Functions { get; }

    /// <summary>Which values are better.</summary>
    internal Goal Goal { get; }

    /// <summary>
    /// Whether a schedule that waits on purpose could beat all that do not. If so, searching only those proves nothing.
    /// </summary>
    internal bool WaitingCanHelp => Instance.Waiting && Functions.Any(function => function.GainsFromWaiting);

    /// <summary>Times a schedule and computes its objectives.</summary>
    /// <exception cref="ScheduleException">The schedule breaks a rule.</exception>
    public Solution Evaluate(Schedule schedule)
    {
        // From 2,000 operations on, a new buffer each time would land on the large object heap.
        var buffer = ArrayPool<ScheduledOperation>.Shared.Rent(Shop.Operations.Count);
        try
        {
            var timeline = Timeline.Of(Shop, schedule, buffer);
            return new Solution([.. Functions.Select(function => function.Of(timeline))], schedule);
        }
        finally
        {
            ArrayPool<ScheduledOperation>.Shared.Return(buffer);
        }
    }

    /// <summary>An objective's value in the user's units.</summary>
    public decimal ToValue(int objective, long units) => (decimal)units / Functions[objective].Scale;
}
