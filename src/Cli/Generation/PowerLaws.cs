using Coterie.Algorithms.Generators;
using Coterie.Cli.Terminal;

namespace Coterie.Cli.Generation;

/// <summary>The laws of degrees and of group sizes that a model's flags ask for, or the reason why there are none.</summary>
internal static class PowerLaws
{
    public static void CheckMeanDegree(int vertices, double mean)
    {
        if (mean > vertices - 1)
        {
            throw Usage.Error($"--degree {mean} must be below --vertices {vertices}.");
        }
    }

    public static PowerLaw OfSizes(int vertices, double exponent, int least, int most)
    {
        if (least > vertices || least > most)
        {
            string bound = least > vertices ? $"--vertices {vertices}" : $"--max-size {most}";
            throw Usage.Error($"--min-size {least} must be at most {bound}.");
        }

        most = Math.Min(vertices, most);
        return PlantedModel.CanSplit(vertices, least, most)
            ? new(exponent, least, most)
            : throw Usage.Error($"Groups of {least} to {most} cannot add up to --vertices {vertices}; change --min-size or --max-size.");
    }

    /// <param name="isMostGiven">If not, the highest degree may be lowered to reach the mean.</param>
    public static PowerLaw OfDegrees(int vertices, double mean, double exponent, double most, bool isMostGiven)
    {
        if (most < mean || most >= vertices)
        {
            throw Usage.Error($"--max-degree {most} must be at least --degree {mean} and below --vertices {vertices}.");
        }

        PowerLaw widest = new(exponent, 1, most);
        return widest.Mean <= mean || !isMostGiven
            ? widest.WithMean(mean)
            : throw Usage.Error($"At this --degree-exponent, degrees of 1 to {most} have a mean of {widest.Mean:0.##}; "
                + "raise --degree or lower --max-degree.");
    }
}
