namespace Coterie.Contracts.Options;

/// <summary>The help of the option by which both searches and the results of jobs are limited to one side.</summary>
internal static class SideHelp
{
    public const string Text = "List and count only the members on this side of a two-mode graph. The other figures stay those of both.";
}
