/* A MEX stand-in for calllib: sivf_mex(name, arguments...) gives the function's result, then one
 * output for each pointer argument. Like calllib it trusts the lengths of arrays; +sivf checks them. */
#include <string.h>

#include "mex.h"
#include "sivf.h"

enum { MAX_ARGUMENTS = 16 };

typedef struct {
  const mxArray **arguments;
  mxArray *result;
  /* By argument; NULL unless it is a pointer. */
  mxArray *outputs[MAX_ARGUMENTS];
} call;

typedef struct {
  const char *name;
  int arguments;
  void (*run)(call *);
} entry;

static void require(int holds, int index, const char *what) {
  if (!holds) mexErrMsgIdAndTxt("sivf:gateway", "argument %d must be %s", index + 1, what);
}

static double double_at(call *c, int index) {
  const mxArray *value = c->arguments[index];
  require(mxIsDouble(value) && !mxIsComplex(value) && mxGetNumberOfElements(value) == 1, index, "one real double");
  return mxGetScalar(value);
}

static float float_at(call *c, int index) { return (float)double_at(c, index); }

static double whole_at(call *c, int index, double largest) {
  double value = double_at(c, index);
  require(value >= -largest && value <= largest, index, "an integer in range");
  return value;
}

static int32_t int32_at(call *c, int index) { return (int32_t)whole_at(c, index, INT32_MAX); }
static int64_t int64_at(call *c, int index) { return (int64_t)whole_at(c, index, 9e18); }

/* An empty array is NULL. An input comes back empty, which spares a copy. */
static void *array_at(call *c, int index, mxClassID type, int is_output) {
  const mxArray *array = c->arguments[index];
  int fits = mxGetClassID(array) == type && !mxIsComplex(array) && !mxIsSparse(array);
  require(fits || mxIsEmpty(array), index, "a full real array of the C type");
  c->outputs[index] = is_output ? mxDuplicateArray(array) : mxCreateDoubleMatrix(0, 0, mxREAL);
  return mxIsEmpty(array) ? NULL : mxGetData(is_output ? c->outputs[index] : array);
}

static const double *doubles_in_at(call *c, int index) { return array_at(c, index, mxDOUBLE_CLASS, 0); }
static double *doubles_out_at(call *c, int index) { return array_at(c, index, mxDOUBLE_CLASS, 1); }
static const float *floats_in_at(call *c, int index) { return array_at(c, index, mxSINGLE_CLASS, 0); }
static float *floats_out_at(call *c, int index) { return array_at(c, index, mxSINGLE_CLASS, 1); }
static const int32_t *int32s_in_at(call *c, int index) { return array_at(c, index, mxINT32_CLASS, 0); }
static int32_t *int32s_out_at(call *c, int index) { return array_at(c, index, mxINT32_CLASS, 1); }
static int64_t *int64s_out_at(call *c, int index) { return array_at(c, index, mxINT64_CLASS, 1); }

/* A handle travels in a uint64. */
static void *new_handle_at(call *c, int index) { return array_at(c, index, mxUINT64_CLASS, 1); }

static void *handle_at(call *c, int index) {
  void *handle = NULL;
  const void *bits = array_at(c, index, mxUINT64_CLASS, 0);
  if (bits) memcpy(&handle, bits, sizeof handle);
  return handle;
}

static const char *chars_in_at(call *c, int index) {
  require(mxIsChar(c->arguments[index]), index, "text");
  c->outputs[index] = mxCreateDoubleMatrix(0, 0, mxREAL);
#ifdef HAVE_OCTAVE
  return mxArrayToString(c->arguments[index]);
#else
  return mxArrayToUTF8String(c->arguments[index]);
#endif
}

static void give_number(call *c, double number) { c->result = mxCreateDoubleScalar(number); }
static void give_text(call *c, const char *text) { c->result = mxCreateString(text); }

#include "calls.inc"
#include "shortcuts.inc"

static const entry *find(const mxArray *name) {
  char text[64];
  if (mxGetString(name, text, sizeof text) != 0) return NULL;
  for (size_t index = 0; index < sizeof ENTRIES / sizeof *ENTRIES; index++) {
    if (strcmp(text, ENTRIES[index].name) == 0) return &ENTRIES[index];
  }
  return NULL;
}

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  /* A plan's threads run this file's code, so `clear` must not unload it. */
  if (!mexIsLocked()) mexLock();
  if (nrhs > 1 && nlhs > 1 && mxIsDouble(prhs[0])) {
    take_shortcut((int)mxGetScalar(prhs[0]), nlhs, plhs, nrhs - 1, prhs + 1);
    return;
  }
  const entry *function = nrhs > 0 ? find(prhs[0]) : NULL;
  if (!function || function->arguments != nrhs - 1) {
    mexErrMsgIdAndTxt("sivf:gateway", "libsivf has no function of this name and number of arguments");
    return;
  }
  call c = {prhs + 1, NULL, {NULL}};
  function->run(&c);
  int given = 0;
  if (c.result) plhs[given++] = c.result;
  for (int index = 0; index < function->arguments && given < nlhs; index++) {
    if (c.outputs[index]) plhs[given++] = c.outputs[index];
  }
}
