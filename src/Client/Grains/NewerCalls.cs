namespace Coterie.Client.Grains;

/// <summary>For calls and options that a silo of an earlier release does not know.</summary>
internal static class NewerCalls
{
    public static CoterieException TooOldFor(string option) =>
        new(ErrorCodes.InvalidOption, $"Some silos of the cluster are too old for {option}; try again when all are upgraded.");

    /// <summary>
    /// Makes a call that only spares the cluster work, and passes on a refusal. After any other failure the caller goes on
    /// as it would without the call.
    /// </summary>
    public static async Task TryAsync(Func<Task> call)
    {
        try
        {
            await call();
        }
        catch (Exception error) when (error is not CoterieException)
        {
            // If the cluster is in trouble, the call that follows finds that out.
        }
    }
}
