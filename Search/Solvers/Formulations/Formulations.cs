using System.Collections.Concurrent;
using OrleansSched.Search.Core;

namespace OrleansSched.Search.Solvers;

/// <summary>Which formulation to use.</summary>
internal enum ModelKind
{
    /// <summary>In a linear model, a paper's if one fits. Otherwise the general one.</summary>
    Auto,

    General,

    Paper,
}

/// <summary>Chooses and builds a problem's formulation, once for all its subproblems.</summary>
internal static class Formulations
{
    public const ShopFeatures Supported = GeneralFormulation.Supported;

    /// <summary>A solver's memory grows with the terms. This many keep it within a few gigabytes.</summary>
    public const long DefaultMostTerms = 2_000_000;

    /// <exception cref="InputException">There is no such model, or it would be too large. The message names no place.</exception>
    public static Formulation Of(Problem problem, ModelKind kind, bool isLinear, long mostTerms) =>
        Shared<ConcurrentDictionary<(ModelKind, bool, long), Lazy<Formulation>>>.Of(problem, _ => [])
            .GetOrAdd((kind, isLinear, mostTerms), _ => new(() => Build(problem, kind, isLinear, mostTerms))).Value;

    private static Formulation Build(Problem problem, ModelKind kind, bool isLinear, long mostTerms)
    {
        if (!problem.Shop.HasOnly(Supported))
        {
            throw new InputException($"no model covers {(problem.Shop.Features & ~Supported).Describe()}. Use --algorithm auto.");
        }

        try
        {
            var model = new IntegerModel(isLinear, mostTerms);
            return kind switch
            {
                ModelKind.Paper => OfPaper(problem, model) ?? throw new InputException(
                    "no paper's model covers this mix of shop, features and objectives. Use the general model."),
                ModelKind.Auto when isLinear => OfPaper(problem, model) ?? new GeneralFormulation(problem, model),
                _ => new GeneralFormulation(problem, model),
            };
        }
        catch (ModelTooLargeException)
        {
            throw new InputException(FormattableString.Invariant(
                $"the model would have more than {mostTerms:N0} terms. Use --algorithm auto, or raise the size limit."));
        }
        catch (OverflowException)
        {
            throw new InputException(
                "the model's numbers would be too large for a solver to keep exact. "
                + "Give times, powers and weights fewer digits, or use --algorithm auto.");
        }
    }

    private static Formulation? OfPaper(Problem problem, IntegerModel model) =>
        BekturFormulation.Supports(problem) ? new BekturFormulation(problem, model)
        : TarakciFormulation.Supports(problem) ? new TarakciFormulation(problem, model)
        : OzcelikFormulation.Supports(problem) ? new OzcelikFormulation(problem, model)
        : SaracFormulation.Supports(problem) ? new SaracFormulation(problem, model)
        : null;
}
