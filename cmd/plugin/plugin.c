#include "plugin.h"

#include <math.h>

enum { CHANNELS = 2, NOTE_OFF = 0x80, NOTE_ON = 0x90, SYSTEM = 0xf0 };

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

bool plugin_activate(struct plugin *p, double rate, int block, bool offline)
{
	if (!(rate >= MIN_RATE && rate <= MAX_RATE) || block < 1) return false;
	if (lround(rate) == p->rate && block == p->block) {
		if (offline) p->restart = true;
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
	stream_pull(&p->stream, (float *const[]){left, right}, 1, frames);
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
