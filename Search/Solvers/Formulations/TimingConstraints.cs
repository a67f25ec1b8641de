namespace OrleansSched.Search.Solvers;

/// <summary>
/// Holds each block back until its job is there, its pin or the frozen time allows, and its machine and its resources can work.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="shop">The shop.</param>
/// <param name="operations">The variables of each operation.</param>
/// <param name="resources">Who holds what.</param>
/// <param name="horizon">No time is later.</param>
/// <param name="forcesEarliestStarts">Whether a block must also begin no later than the timing rule lets it.</param>
internal sealed class TimingConstraints(
    IntegerModel model,
    ScaledShop shop,
    OperationVariables[] operations,
    ResourceConstraints resources,
    long horizon,
    bool forcesEarliestStarts)
{
    private readonly CalendarConstraints calendars = new(model, shop, horizon);

    public void Place(int index)
    {
        var operation = operations[index];
        var jobReady = JobReady(index);
        List<Linear> limits = [shop.IsAnticipatory ? jobReady - operation.Setup : jobReady];
        if (operation.MachineFree is { } machineFree)
        {
            limits.Add(machineFree);
        }

        var frozenUntil = Linear.Sum(
            operation.Placements.Select(place => shop.Machines[place.Machine].NotBefore(place.Candidate) * place.IsHere));
        if (model.Most(frozenUntil) > 0)
        {
            limits.Add(model.Define($"frozen_{operation.Name}", frozenUntil, horizon));
        }

        limits.ForEach(limit => model.Require(operation.Begin >= limit));
        var any = operation.Placements[0];
        var pin = shop.Machines[any.Machine].PinnedStart(any.Candidate);
        if (pin != ScaledMachine.Unpinned)
        {
            model.Require(operation.Start.Is(pin));
        }

        if (pin != ScaledMachine.Unpinned || !forcesEarliestStarts)
        {
            calendars.KeepOpen(operation);
            return;
        }

        if (resources.ChooseMoment(operation) is { } moment)
        {
            limits.Add(moment);
        }

        calendars.BeginAtFirstFit(operation, [.. limits]);
    }

    /// <summary>A job's later steps follow its first, and so its release.</summary>
    private Linear JobReady(int index)
    {
        var operation = operations[index];
        var predecessors = shop.Operations.Predecessors(index).ToArray();
        List<Linear> times = [.. predecessors.Select(other => operations[other].End + shop.Lag(other))];
        if (times.Count == 0 || (shop.Operations.StepOf(index) == 0 && shop.Release(operation.Job) > 0))
        {
            times.Add(shop.Release(operation.Job));
        }

        if (times is [var only])
        {
            return only;
        }

        var ready = model.Number($"arrives_{operation.Name}", horizon);
        times.ForEach(time => model.Require(ready >= time));
        if (forcesEarliestStarts)
        {
            model.RequireMaximum(ready, [.. times]);
        }

        return ready;
    }
}
