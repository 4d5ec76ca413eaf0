namespace Coterie.Algorithms.Teamwork;

/// <summary>Ends a job for good, with a message for its user. Any one worker may throw it.</summary>
/// <param name="overLimit">Whether the graph is past a limit, and not just unsuited to an option.</param>
public sealed class JobRefusedException(string message, bool overLimit) : Exception(message)
{
    public bool OverLimit => overLimit;
}
