namespace Coterie.Contracts.Options;

/// <summary>Names the record of a search method's details, so that a client can read them from JSON.</summary>
[AttributeUsage(AttributeTargets.Class)]
public sealed class ReportsAttribute(Type details) : Attribute
{
    public Type Details => details;
}
