#include "plugin.h"

#include <math.h>
#include <string.h>

enum { CHANNELS = 2, NOTE_OFF = 0x80, NOTE_ON = 0x90, CONTROL_CHANGE = 0xb0, SYSTEM = 0xf0, ALL_NOTES_OFF = 123 };

bool plugin_init(struct plugin *p)
{
	for (int id = 0; id < PARAMETERS; id++) p->sliders[id].port = p->sliders[id].value = (float)parameters[id].usual;
	p->stream.margin = EVENT_MARGIN;
	if (!child_init(&p->stream.child)) return false;
	stream_set_up(&p->stream, MIN_RATE, CHANNELS, LONGEST_LEAD, false); // hosts may send parameters before they activate
	return true;
}

void plugin_destroy(struct plugin *p) { child_destroy(&p->stream.child); }

int plugin_latency(int block) { return EVENT_MARGIN + (block < LONGEST_LEAD ? block : LONGEST_LEAD); }

bool plugin_can_play(double rate, int block) { return rate >= MIN_RATE && rate <= MAX_RATE && block > 0; }

bool plugin_activate(struct plugin *p, double rate, int block, bool offline)
{
	if (!plugin_can_play(rate, block)) {
		fprintf(stderr, "zawa: cannot play at %.0f Hz in blocks of %d; the rate is from %d to %d\n", rate, block, MIN_RATE, MAX_RATE);
		p->rate = 0;
		return false;
	}
	if (lround(rate) == p->rate && block == p->block) {
		if (offline)
			p->restart = true;
		else
			plugin_lift_keys(p, 0, -1); // their note-offs did not come while it was off
		return true;
	}
	p->rate = (int)lround(rate);
	p->block = block;
	p->rolling = false;
	p->stream.lead = plugin_latency(block) - EVENT_MARGIN;
	stream_set_up(&p->stream, p->rate, CHANNELS, block, offline);
	p->restart = !stream_restart(&p->stream, false);
	stream_pull(&p->stream, NULL, 1, 0);
	if (child_start(&p->stream.child)) return true;
	char error[1024]; // it stays active, so that the song keeps its state, and goes on trying
	child_error(&p->stream.child, error, sizeof error);
	fprintf(stderr, "zawa: %s\n", error);
	return true;
}

bool plugin_is_in_song(const struct plugin *p, int64_t position, int frames) { return position > -plugin_latency(p->block) - frames; }

static void post_slider(struct plugin *p, int offset, uint32_t id)
{
	bool posted = stream_post(&p->stream, offset, EVENT_PARAMETER, id, p->sliders[id].value);
	p->sliders[id].sent = posted ? p->stream.posted : UNSENT;
}

void plugin_begin(struct plugin *p, bool offline, bool rolling)
{
	struct shared *shared = p->stream.child.shared;
	rolling &= offline;
	if (atomic_exchange(&p->restart, false) || offline != (shared->offline != 0) || (rolling && !p->rolling)) {
		shared->offline = offline;
		p->restart = !stream_restart(&p->stream, rolling);
	}
	p->rolling = rolling;
	for (uint32_t id = 0; id < PARAMETERS; id++)
		if (p->sliders[id].sent == UNSENT) post_slider(p, 0, id);
}

void plugin_midi(struct plugin *p, int offset, int status, int data1, int data2)
{
	if (status < NOTE_OFF || status >= SYSTEM) return;
	stream_post(&p->stream, offset, EVENT_MIDI, (uint32_t)(status | (data1 & 127) << 8 | (data2 & 127) << 16), 0);
}

void plugin_note(struct plugin *p, int offset, bool on, int channel, int key, double velocity)
{
	int force = velocity > 0 ? (int)fmin(fmax(round(velocity * 127), 1), 127) : 0;
	plugin_midi(p, offset, (on ? NOTE_ON : NOTE_OFF) | (channel & 15), key, force);
}

void plugin_lift_keys(struct plugin *p, int offset, int channel)
{
	for (int each = 0; each < 16; each++)
		if (channel < 0 || channel == each) plugin_midi(p, offset, CONTROL_CHANGE | each, ALL_NOTES_OFF, 0);
}

// Hosts send values again, as when a song is opened. A preset that was chosen again would undo all that followed it.
static bool is_known(const struct plugin *p, uint32_t id, double value)
{
	const double rounding = 1e-6; // of a travel that a host keeps as a float
	return fabs(parameter_travel(&parameters[id], value) - parameter_travel(&parameters[id], p->sliders[id].value)) < rounding;
}

void plugin_set(struct plugin *p, int offset, uint32_t id, double value)
{
	if (id >= PARAMETERS || !isfinite(value)) return;
	const struct parameter *range = &parameters[id];
	if (range->stepped) value = round(value);
	if ((range->choices && value > range->max) || is_known(p, id, value)) return;
	p->sliders[id].value = (float)fmin(fmax(value, range->min), range->max);
	post_slider(p, offset, id);
}

void plugin_render(struct plugin *p, float *left, float *right, int frames)
{
	float *const out[CHANNELS] = {left, right};
	stream_pull(&p->stream, out, 1, p->rate ? frames : 0); // a bounce would wait for ever for a process that has not started
	for (int c = 0; !p->rate && c < CHANNELS; c++)
		if (out[c]) memset(out[c], 0, (size_t)frames * sizeof *left);
}

bool plugin_follow(struct plugin *p, uint32_t id)
{
	const struct shared *shared = p->stream.child.shared;
	if (shared->settled < p->sliders[id].sent) return false;
	float value = shared->values[id];
	if (isnan(value) || value == p->sliders[id].value || is_known(p, id, value)) return false;
	p->sliders[id].value = fminf(fmaxf(value, (float)parameters[id].min), (float)parameters[id].max);
	return true;
}
