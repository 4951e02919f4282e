#include "plugin.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const struct parameter parameters[PARAMETERS] = {PARAMETER_ROWS};
_Static_assert(PARAMETERS <= MAX_PARAMETERS, "shared.h needs room for more parameters");

static double top(const struct parameter *p) { return p->choices ? p->places - 1 : p->max; }

double parameter_at(const struct parameter *p, double travel)
{
	travel = fmin(fmax(travel, 0), 1);
	double value = p->logarithmic ? p->min * pow(p->max / p->min, travel) : p->min + travel * (top(p) - p->min);
	return p->stepped ? round(value) : value;
}

double parameter_travel(const struct parameter *p, double value)
{
	value = fmin(fmax(value, p->min), top(p));
	return p->logarithmic ? log(value / p->min) / log(p->max / p->min) : (value - p->min) / (top(p) - p->min);
}

void parameter_print(const struct parameter *p, double value, bool with_unit, char *text, size_t size)
{
	if (p->choices)
		snprintf(text, size, "%s", value >= 0 && value < p->max + 0.5 ? p->choices[lround(value)] : "-");
	else if (with_unit && *p->unit)
		snprintf(text, size, "%.4g %s", value, p->unit);
	else
		snprintf(text, size, "%.4g", value);
}

bool parameter_scan(const struct parameter *p, const char *text, double *value)
{
	for (int i = 0; p->choices && i <= p->max; i++) {
		if (strcasecmp(text, p->choices[i]) != 0) continue;
		*value = i;
		return true;
	}
	char *end;
	double number = strtod(text, &end);
	if (p->choices || end == text || !isfinite(number)) return false;
	*value = fmin(fmax(number, p->min), p->max);
	return true;
}
