namespace Compiled.Modelling.Terms;

/// <summary>
/// Translation has to start again, since some code needs values that were not listed.
/// </summary>
internal sealed class ListingException : Exception;
